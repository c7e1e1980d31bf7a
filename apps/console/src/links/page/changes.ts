import type { Event, LinkCreatedEvent } from '@waypost/client';
import { formatNumber } from '../../formatting/format';
import { settingEntries } from '../settings/link-settings';

interface HistoryField {
  name: keyof LinkCreatedEvent['data'];
  label: string;
  /** The value before any event has set it. */
  initial?: unknown;
  describe(value: unknown): string;
}

const fields: HistoryField[] = [
  { name: 'key', label: 'Key', describe: String },
  ...settingEntries.map(([name, { label, type, default: initial }]): HistoryField => ({
    name,
    label,
    initial,
    describe: (value) => type.describe(value),
  })),
  { name: 'passwordId', label: 'Password', describe: () => 'set' },
  { name: 'carriedClicks', label: 'Clicks carried over, which no chart shows', describe: formatNumber },
];

const headlines: Partial<Record<Event['type'], string>> = {
  LinkCreated: 'Created',
  LinkTrashed: 'Moved to the trash',
  LinkRestored: 'Restored',
  TitleRequested: 'Title requested',
};

/** The labels of the fields that a request body or an event changes. */
export function changedLabels(changes: object): string[] {
  return fields.filter(({ name }) => name in changes).map(({ label }) => label);
}

/** Describes each event, with the values that it replaced. `events` are oldest first. */
export function describeChanges(events: Event[]) {
  const current = Object.fromEntries(fields.map(({ name, initial }) => [name, initial]));
  return events.map((event) => {
    const before = { ...current };
    Object.assign(current, event.data);
    const lines = fields
      .map((field) => ({
        label: field.label,
        from: describe(field, before[field.name]),
        to: describe(field, current[field.name]),
      }))
      .filter(({ from, to }) => from !== to);
    return { ...event, headline: headlineOf(event), lines };
  });
}

function headlineOf(event: Event): string {
  if (event.type === 'LinkCreated' && event.data.importId !== undefined) return 'Imported';
  return headlines[event.type] ?? event.type.replace(/Changed$/, ' changed');
}

function describe(field: HistoryField, value: unknown): string {
  const isUnset = value === undefined || value === null || (Array.isArray(value) && value.length === 0);
  return isUnset ? 'none' : field.describe(value);
}
