import type { Schemas } from '../../api/client';
import { formatDateTime, formatNumber } from '../../formatting/format';
import type { Link } from '../link';

const headlines: Record<string, string> = {
  LinkCreated: 'Created',
  LinkTrashed: 'Moved to the trash',
  LinkRestored: 'Restored',
  TitleRequested: 'Title requested',
};

export const labels: Record<string, string> = {
  key: 'Key',
  url: 'Destination',
  title: 'Title',
  notes: 'Notes',
  tags: 'Tags',
  redirectStatus: 'Status',
  forwardQuery: 'Forward the query',
  forwardPath: 'Forward the path',
  disabled: 'Disabled',
  activeFrom: 'Active from',
  expiresAt: 'Expires',
  maxClicks: 'Click limit',
  fallbackUrl: 'Fallback',
  targets: 'Targets',
  split: 'Split test',
  passwordId: 'Password',
  carriedClicks: 'Clicks carried over, which no chart shows',
};

/** Each event in words, with the values that it replaced. `events` are oldest first. */
export function readableChanges(events: Schemas['Event'][]) {
  const known: Record<string, unknown> = {
    redirectStatus: 302,
    forwardQuery: true,
    forwardPath: false,
    disabled: false,
  };
  return events.map((event) => {
    const lines = Object.entries(labels)
      .filter(([name]) => name in event.data)
      .map(([name, label]) => ({ label, from: inWords(name, known[name]), to: inWords(name, event.data[name]) }))
      .filter(({ from, to }) => from !== to);
    Object.assign(known, event.data);
    const headline = headlines[event.type] ?? event.type.replace(/Changed$/, ' changed');
    return { ...event, headline: 'importId' in event.data ? 'Imported' : headline, lines };
  });
}

function inWords(name: string, value: unknown): string {
  if (value === undefined || value === null || (Array.isArray(value) && value.length === 0)) return 'none';
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  switch (name) {
    case 'passwordId':
      return 'set';
    case 'carriedClicks':
      return formatNumber(value as number);
    case 'activeFrom':
    case 'expiresAt':
      return formatDateTime(value as string);
    case 'split':
      return (value as Link['split']).map(({ url, weight }) => `${url} (weight ${weight})`).join('; ');
    case 'targets':
      return (value as Link['targets']).map(({ url, when }) => `${url} for ${conditionsInWords(when)}`).join('; ');
    default:
      return [value as string | number | string[]].flat().join(', ');
  }
}

function conditionsInWords({ query, ...lists }: Link['targets'][number]['when']): string {
  const choices = Object.values(lists).map((list) => [list].flat().join(' or '));
  return [...choices, ...(query ? [new URLSearchParams(query).toString()] : [])].join(' and ');
}
