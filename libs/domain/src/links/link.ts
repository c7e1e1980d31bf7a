import { type Actor, type Aggregate, idOf, type Recorded } from '../aggregate';
import { foldKey } from './key';
import type { LinkEvent } from './link-events';
import { completeSettings, type LinkSettings } from './link-settings';
import { hasDefault, settingsWith } from './setting-groups';

/** The link list stores this as JSON, so its field names must not change. */
export interface Link {
  id: string;
  domain: string;
  key: string;
  /** Earlier or imported keys, which lead here too. */
  aliases: string[];
  /** The keys, as they were imported, that the link shares with others in another case. */
  twinKeys?: string[];
  /** Counted by the tool that the link was imported from. */
  carriedClicks?: number;
  settings: LinkSettings;
  trashed: boolean;
  author: Actor;
  version: number;
  createdAt: string;
  updatedAt: string;
}

export const linkAggregate: Aggregate<Link, LinkEvent> = { category: 'link', evolve };

function evolve(before: Link | undefined, event: Recorded<LinkEvent>): Link | undefined {
  if (event.type === 'LinkCreated') {
    const { domain, key, aliases, createdAt, carriedClicks, twins } = event.data;
    const created: Link = {
      id: idOf(event.stream),
      domain,
      key,
      aliases: aliases ?? [],
      settings: completeSettings(event.data),
      trashed: false,
      author: event.actor,
      createdAt: createdAt ?? event.at,
      version: event.version,
      updatedAt: event.at,
    };
    if (twins) created.twinKeys = twins.map((variant) => variant.key);
    if (carriedClicks) created.carriedClicks = carriedClicks;
    return created;
  }
  if (!before) return undefined;

  // Assigned rather than spread, which is slow on Node 20. This runs for every event that is read.
  const link = Object.assign({}, before, { version: event.version, updatedAt: event.at });
  switch (event.type) {
    case 'KeyChanged':
      return Object.assign(link, { key: event.data.key, aliases: aliasesAfter(before, event.data.key) });
    case 'LinkTrashed':
    case 'LinkRestored':
      return Object.assign(link, { trashed: event.type === 'LinkTrashed' });
    case 'LinkPurged':
      return undefined;
    case 'TitleRequested':
      return link;
    default:
      return Object.assign(link, { settings: Object.assign({}, before.settings, event.data) });
  }
}

export function keysOf(link: Link): string[] {
  return [...link.aliases, link.key];
}

/** The spelling under which the link shares this key with others, if it does. */
export function caseVariantOf({ twinKeys }: Link, key: string): string | undefined {
  return twinKeys?.find((variant) => foldKey(variant) === foldKey(key));
}

/** Sorts the oldest link first. Ids grow with time, so the link that was imported first wins a tie. */
export function byAge(a: Pick<Link, 'id' | 'createdAt'>, b: Link): number {
  return (a.createdAt === b.createdAt ? a.id < b.id : a.createdAt < b.createdAt) ? -1 : 1;
}

export function aliasesAfter(link: Link, newKey: string): string[] {
  return keysOf(link).filter((key) => foldKey(key) !== foldKey(newKey));
}

const conditions = settingsWith({ effect: 'condition' });

/** Whether the link sends every visitor straight to its `url`, at any time. */
export function isPlain({ trashed, settings }: Link): boolean {
  return !trashed && conditions.every((name) => hasDefault(settings, name));
}
