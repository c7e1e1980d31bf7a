import { DomainError } from '../domain-error';
import { limits } from '../limits';
import { differences } from '../values';
import { aliasesAfter, byAge, caseVariantOf, keysOf, type Link } from './link';
import type { ImportedFields, LinkEvent, SettingsChanged } from './link-events';
import { completeSettings, type LinkSettings, linkSettingTable } from './link-settings';
import { linkSettingNames } from './setting-groups';

export type LinkChanges = Partial<LinkSettings> & { key?: string; fetchTitle?: boolean };
export type NewLink = LinkChanges & ImportedFields & { domain: string; key: string; url: string };

export function createLink(link: NewLink): LinkEvent[] {
  const { domain, key, fetchTitle = false, importId, aliases, createdAt, carriedClicks, twins } = link;
  const data = Object.assign(
    completeSettings(link),
    { domain, key, fetchTitle },
    importId === undefined ? {} : { importId, aliases, createdAt, carriedClicks, twins },
  );
  checkSchedule(data);
  if (aliases) {
    if (aliases.length > limits.aliases) throw DomainError.invalid('aliases', `must be at most ${limits.aliases}`);
    checkSize(data, aliases.length + 1);
  }
  return [{ type: 'LinkCreated', data }];
}

export function changeLink(link: Link, { key = link.key, fetchTitle, ...settings }: LinkChanges): LinkEvent[] {
  const changed = differences(link.settings, settings);
  const after = Object.assign({}, link.settings, changed);
  checkSchedule(after);
  checkSize(after, aliasesAfter(link, key).length + 1);
  const events = [...changeKey(link, key), ...groupByEvent(changed)];
  return fetchTitle ? [...events, { type: 'TitleRequested', data: {} }] : events;
}

export function revertLink(link: Link, earlier: Link): LinkEvent[] {
  return changeLink(link, { ...earlier.settings, key: earlier.key });
}

/** Replaces a tag. Without a `replacement`, removes it. */
export function replaceTag(link: Link, tag: string, replacement?: string): LinkEvent[] {
  const tags = link.settings.tags.flatMap((name) => (name === tag ? (replacement ?? []) : name));
  return changeLink(link, { tags: [...new Set(tags)] });
}

export function trashLink(link: Link): LinkEvent[] {
  return link.trashed ? [] : [{ type: 'LinkTrashed', data: {} }];
}

export function restoreLink(link: Link): LinkEvent[] {
  return link.trashed ? [{ type: 'LinkRestored', data: {} }] : [];
}

/** The other links that have one of a link's keys in another case. */
export interface OtherCaseVariants {
  /** The spelling of the oldest of them. */
  oldest: string;
  /** Whether they are all younger than the link. */
  younger: boolean;
}

/** Of the links that still share a key after a purge, returns the one that answers every other case of it. */
export function caseVariantSuccessor(others: Link[], holderId: string | undefined): Link | undefined {
  return others.find(({ id }) => id === holderId) ?? others.toSorted(byAge)[0];
}

/** `others` has an entry for each key that another link still has in another case. Those keys do not become free. */
export function purgeLink(link: Link, others = new Map<string, OtherCaseVariants>()): LinkEvent[] {
  if (!link.trashed) throw new DomainError('conflict', 'Only a link in the trash can be purged. Delete it first.');
  const keys = keysOf(link).filter((key) => !others.has(caseVariantOf(link, key) ?? ''));
  const twins = link.twinKeys?.map((key) => {
    const variants = others.get(key);
    return variants?.younger ? { key, heir: variants.oldest } : { key };
  });
  return [{ type: 'LinkPurged', data: { domain: link.domain, keys, ...(twins && { twins }) } }];
}

/** After these events a link answers the same addresses and leads to the same destinations, or to fewer. */
const loopSafeEvents = new Set<LinkEvent['type']>([
  'DescriptionChanged',
  'TagsChanged',
  'PasswordChanged',
  'TitleRequested',
  'LinkTrashed',
  'LinkPurged',
]);

export function mayCreateLoop(events: LinkEvent[]): boolean {
  return events.some(({ type }) => !loopSafeEvents.has(type));
}

function changeKey(link: Link, key: string): LinkEvent[] {
  if (key === link.key) return [];
  if (aliasesAfter(link, key).length > limits.aliases) {
    throw DomainError.invalid('key', `a link keeps at most ${limits.aliases} earlier keys; go back to one of those`);
  }
  return [{ type: 'KeyChanged', data: { key } }];
}

function groupByEvent(changed: Partial<LinkSettings>): SettingsChanged[] {
  const groups = new Map<SettingsChanged['type'], Partial<LinkSettings>>();
  for (const name of linkSettingNames) {
    const type = linkSettingTable[name].event;
    if (name in changed) groups.set(type, { ...groups.get(type), [name]: changed[name] });
  }
  return [...groups].map(([type, data]) => ({ type, data }));
}

function checkSchedule({ activeFrom, expiresAt }: LinkSettings): void {
  if (activeFrom !== null && expiresAt !== null && expiresAt <= activeFrom) {
    throw DomainError.invalid('expiresAt', `must be later than activeFrom (${activeFrom})`);
  }
}

/** Redis holds a full copy of a link's route under each of its keys. */
function checkSize({ url, targets, split }: LinkSettings, keys: number): void {
  if (JSON.stringify([url, targets, split]).length * keys > limits.destinationText) {
    const cause = `must be at most ${limits.destinationText} characters long`;
    throw DomainError.invalid('targets', `a link's destinations, counted once for each of its keys, ${cause}`);
  }
}
