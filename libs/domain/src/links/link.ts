import { type Actor, type Aggregate, idOf, type Recorded } from '../aggregate';
import { foldKey } from './key';
import type { LinkEvent } from './link-events';
import { completeSettings, type LinkSettings } from './link-settings';
import { hasDefault, settingsWith } from './setting-groups';

export interface Link {
  id: string;
  domain: string;
  key: string;
  /** Earlier or imported keys, which lead here too. */
  aliases: string[];
  /** The keys, as they were imported, that the link shares with others in another case. */
  caseVariantKeys?: string[];
  /** Counted by the tool that the link was imported from. */
  carriedClicks?: number;
  settings: LinkSettings;
  trashed: boolean;
  author: Actor;
  version: number;
  createdAt: string;
  updatedAt: string;
}

export const linkStates = ['active', 'scheduled', 'expired', 'used-up', 'disabled', 'trashed'] as const;
export type LinkState = (typeof linkStates)[number];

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
    if (twins) created.caseVariantKeys = twins.map((twin) => twin.key);
    if (carriedClicks) created.carriedClicks = carriedClicks;
    return created;
  }
  if (!before) return undefined;

  const link = { ...before, version: event.version, updatedAt: event.at };
  switch (event.type) {
    case 'KeyChanged':
      return { ...link, key: event.data.key, aliases: aliasesAfter(link, event.data.key) };
    case 'LinkTrashed':
      return { ...link, trashed: true };
    case 'LinkRestored':
      return { ...link, trashed: false };
    case 'LinkPurged':
      return undefined;
    case 'TitleRequested':
      return link;
    default:
      return { ...link, settings: { ...link.settings, ...event.data } };
  }
}

export function keysOf(link: Link): string[] {
  return [...link.aliases, link.key];
}

/** The spelling under which the link shares this key with others, if it does. */
export function caseVariantOf({ caseVariantKeys: twinKeys }: Link, key: string): string | undefined {
  return twinKeys?.find((twinKey) => foldKey(twinKey) === foldKey(key));
}

export function aliasesAfter(link: Link, newKey: string): string[] {
  return keysOf(link).filter((key) => foldKey(key) !== foldKey(newKey));
}

export function stateOf(link: Link, clicks: number, now: number): LinkState {
  const { disabled, activeFrom, expiresAt, maxClicks } = link.settings;
  if (link.trashed) return 'trashed';
  if (disabled) return 'disabled';
  if (activeFrom !== null && now < Date.parse(activeFrom)) return 'scheduled';
  if (expiresAt !== null && now >= Date.parse(expiresAt)) return 'expired';
  return maxClicks !== null && clicks >= maxClicks ? 'used-up' : 'active';
}

const conditions = settingsWith({ effect: 'condition' });

/** Whether the link sends every visitor straight to its `url`, at any time. */
export function isPlain({ trashed, settings }: Link): boolean {
  return !trashed && conditions.every((name) => hasDefault(settings, name));
}
