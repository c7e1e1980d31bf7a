import {
  hasDefault,
  inactiveStatuses,
  type LinkSettingName,
  linkSettingNames,
  type LinkSettings,
  linkSettingTable,
  type LinkState,
} from '@waypost/domain';
import type { Answer, Note } from './dialect';

/** The settings that `answerOf` can express in a static file, exactly or with a note. */
const supported: LinkSettingName[] = [
  'url',
  'redirectStatus',
  'forwardQuery',
  'forwardPath',
  'disabled',
  'activeFrom',
  'fallbackUrl',
  'targets',
  'split',
];

/** These guard an active link, and need a password form, a counter or a clock. They do not guard its fallback. */
const guards = new Map<LinkSettingName, string>([
  ['passwordId', 'a password'],
  ['maxClicks', 'a click limit'],
  ['expiresAt', 'an expiry'],
]);

/** Any other setting that affects visitors might be a restriction, so a link that uses one is exported as closed. */
const unknownSettings = new Map(
  linkSettingNames
    .filter((name) => linkSettingTable[name].effect !== 'none' && !supported.includes(name) && !guards.has(name))
    .map((name) => [name, `the setting ${name}`]),
);

/** Returns the fixed response that another server gives for a link. It fails closed. */
export function answerOf(settings: LinkSettings, state: LinkState, note: Note): Answer {
  if (state === 'trashed') return { status: inactiveStatuses.trashed };

  const unsupported = [...(state === 'active' ? guards : []), ...unknownSettings].filter(
    ([name]) => !hasDefault(settings, name),
  );
  if (unsupported.length > 0) {
    note(`it answers 404, because ${unsupported.map(([, wording]) => wording).join(' and ')} cannot be carried`);
    return { status: 404 };
  }

  const { fallbackUrl, targets, split, redirectStatus, forwardQuery, forwardPath } = settings;
  if (state === 'scheduled') note(`it stays closed, though it would open at ${settings.activeFrom ?? ''}`);
  if (state !== 'active')
    return fallbackUrl === null ? { status: inactiveStatuses[state] } : { status: 302, url: fallbackUrl };

  if (targets.length > 0) note('its targets cannot be carried, so all visitors get the same destination');
  if (split.length > 0) note('its split cannot be carried, so the heaviest arm gets every visitor');
  const url = split.toSorted((a, b) => b.weight - a.weight)[0]?.url ?? settings.url;
  return { status: redirectStatus, url, forwardQuery: forwardQuery && !url.startsWith('tel:'), forwardPath };
}
