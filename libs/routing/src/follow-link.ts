import { chooseDestination } from './choose-destination';
import type { LinkMatch } from './find-link';
import { forwardPath, forwardQuery } from './forward';
import { type Notice, type Outcome, PERMANENT_MAX_AGE, type Redirect, temporaryRedirect, type Trace } from './outcome';
import type { LinkRoute } from './route';
import type { Visit } from './visit';

export function followLink({ route, rest, query }: LinkMatch, domain: string, visit: Visit, trace?: Trace): Outcome {
  const closure = closureOf(route, visit.now);
  if (closure) {
    trace?.({ stage: 'link', linkId: route.id, detail: `The link is ${closure}.` });
    return fallback(route, closure === 'not active yet' ? 'not-found' : 'gone');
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
  return { kind: 'guarded', route, granted: { ...redirect, maxAge: 0 }, usedUp: fallback(route, 'gone') };
}

function closureOf(route: LinkRoute, now: number): 'disabled or trashed' | 'not active yet' | 'expired' | undefined {
  if (route.closed) return 'disabled or trashed';
  if (route.activeFrom !== undefined && now < route.activeFrom) return 'not active yet';
  return route.expiresAt !== undefined && now >= route.expiresAt ? 'expired' : undefined;
}

function fallback(route: LinkRoute, kind: Notice['kind']): Redirect | Notice {
  return route.fallbackUrl === undefined ? { kind } : temporaryRedirect(route.fallbackUrl);
}

function maxAgeOf({ status, expiresAt = Infinity }: LinkRoute, now: number): number {
  return status === 301 || status === 308 ? Math.min(PERMANENT_MAX_AGE, Math.floor((expiresAt - now) / 1000)) : 0;
}
