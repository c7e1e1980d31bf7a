import { type InactiveState, inactiveStatuses, stateAt } from '@waypost/domain';
import { chooseDestination } from './choose-destination';
import type { LinkMatch } from './find-link';
import { forwardPath, forwardQuery } from './forward';
import { type Notice, type Outcome, PERMANENT_MAX_AGE, type Redirect, temporaryRedirect, type Trace } from './outcome';
import type { LinkRoute, SettingField } from './route';
import type { Visit } from './visit';

/** The fields that {@link followLink} takes account of. Add a new one here once it does. */
type HandledField =
  | 'url'
  | 'status'
  | 'dropQuery'
  | 'forwardPath'
  | 'closed'
  | 'activeFrom'
  | 'expiresAt'
  | 'maxClicks'
  | 'fallbackUrl'
  | 'passwordHash'
  | 'targets'
  | 'split';

/** No route has this type while a setting that affects visitors is not handled. */
type HandledRoute = LinkRoute & Record<Exclude<SettingField, HandledField>, never>;

/** A route does not tell a trashed link from a disabled one. */
const stateWording: Record<Exclude<InactiveState, 'trashed'>, string> = {
  disabled: 'disabled or trashed',
  scheduled: 'not active yet',
  expired: 'expired',
  'used-up': 'used up',
};

export function followLink(match: LinkMatch, domain: string, visit: Visit, trace?: Trace): Outcome {
  const { rest, query } = match;
  const route: HandledRoute = match.route;
  // Clicks are counted outside the routes, so a link with a click limit gets a guarded outcome below.
  const state = stateAt(route, 0, visit.now);
  if (state !== 'active') {
    trace?.({ stage: 'link', linkId: route.id, detail: `The link is ${stateWording[state]}.` });
    return inactiveOutcome(route, state);
  }

  const destination = chooseDestination(route, visit);
  trace?.({ stage: 'link', linkId: route.id, detail: `The link sends this visitor to ${destination}` });
  const withPath = rest === undefined ? destination : forwardPath(destination, rest);
  const redirect: Redirect = {
    kind: 'redirect',
    status: route.status ?? 302,
    location: route.dropQuery ? withPath : forwardQuery(withPath, query),
    maxAge: maxAgeOf(route, visit.now),
    click: { linkId: route.id, domain, destination },
  };
  if (route.passwordHash === undefined && route.maxClicks === undefined) return redirect;
  redirect.maxAge = 0;
  return { kind: 'guarded', route, granted: redirect, usedUp: inactiveOutcome(route, 'used-up') };
}

function inactiveOutcome({ fallbackUrl }: LinkRoute, state: InactiveState): Redirect | Notice {
  if (fallbackUrl !== undefined) return temporaryRedirect(fallbackUrl);
  return { kind: inactiveStatuses[state] === 404 ? 'not-found' : 'gone' };
}

function maxAgeOf({ status, expiresAt = Infinity }: LinkRoute, now: number): number {
  return status === 301 || status === 308 ? Math.min(PERMANENT_MAX_AGE, Math.floor((expiresAt - now) / 1000)) : 0;
}
