import type { Link } from './link';
import type { LinkSettings } from './link-settings';

export const linkStates = ['active', 'scheduled', 'expired', 'used-up', 'disabled', 'trashed'] as const;
export type LinkState = (typeof linkStates)[number];
export type InactiveState = Exclude<LinkState, 'active'>;

/** The status that visitors of a link get in each state, unless they are sent to its `fallbackUrl`. */
export const inactiveStatuses: Record<InactiveState, 404 | 410> = {
  scheduled: 404,
  expired: 410,
  'used-up': 410,
  disabled: 410,
  trashed: 410,
};

/** The settings that decide a link's state, in the form that its route stores. Times are in epoch milliseconds. */
export interface Availability {
  closed?: true;
  activeFrom?: number;
  expiresAt?: number;
  maxClicks?: number;
}

export function availabilityOf({ disabled, activeFrom, expiresAt, maxClicks }: LinkSettings): Availability {
  return {
    closed: disabled || undefined,
    activeFrom: activeFrom === null ? undefined : Date.parse(activeFrom),
    expiresAt: expiresAt === null ? undefined : Date.parse(expiresAt),
    maxClicks: maxClicks ?? undefined,
  };
}

/**
 * Decides the state of a link that is not in the trash. Every visit runs this, so it must not allocate. The link list
 * repeats it in SQL (state-condition.ts in the command app), and a test compares the two.
 */
export function stateAt(availability: Availability, clicks: number, now: number): Exclude<LinkState, 'trashed'> {
  const { closed, activeFrom, expiresAt, maxClicks } = availability;
  if (closed) return 'disabled';
  if (activeFrom !== undefined && now < activeFrom) return 'scheduled';
  if (expiresAt !== undefined && now >= expiresAt) return 'expired';
  return maxClicks !== undefined && clicks >= maxClicks ? 'used-up' : 'active';
}

export function stateOf(link: Link, clicks: number, now: number): LinkState {
  return link.trashed ? 'trashed' : stateAt(availabilityOf(link.settings), clicks, now);
}
