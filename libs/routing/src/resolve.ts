import { DEFAULT_DOMAIN, parseUrl } from '@waypost/domain';
import { chooseDestination } from './choose-destination';
import { findLink, type LinkMatch, type LinkSource } from './find-link';
import { forwardPath, forwardQuery } from './forward';
import { type Notice, type Outcome, type Redirect, temporaryRedirect } from './outcome';
import type { DomainRoute, LinkRoute } from './route';
import type { RequestTarget, Visit } from './visit';

export type DomainTable = ReadonlyMap<string, DomainRoute>;

export interface RouteSource extends LinkSource {
  domains(): DomainTable | Promise<DomainTable>;
}

/** Short, so that a permanent redirect can still be edited and its repeat visits are still counted. */
const permanentMaxAge = 90;
const bareDefaultDomain: DomainRoute = { name: DEFAULT_DOMAIN };

/** What a visitor gets. */
export async function resolve(source: RouteSource, visit: Visit): Promise<Outcome> {
  const domains = await source.domains();
  const domain = domains.get(visit.host) ?? domains.get(DEFAULT_DOMAIN) ?? bareDefaultDomain;
  const match = await findLink(source, domain.name, visit.target);
  if (match === 'unsure') return { kind: 'unavailable' };
  return match === 'absent' ? withoutLink(domain, visit) : follow(match, domain, visit);
}

function follow({ route, rest, query }: LinkMatch, domain: DomainRoute, visit: Visit): Outcome {
  if (route.closed) return fallback(route, 'gone');
  if (route.activeFrom !== undefined && visit.now < route.activeFrom) return fallback(route, 'not-found');
  if (route.expiresAt !== undefined && visit.now >= route.expiresAt) return fallback(route, 'gone');

  const destination = chooseDestination(route, visit);
  const withPath = rest === undefined ? destination : forwardPath(destination, rest);
  const redirect: Redirect = {
    kind: 'redirect',
    status: route.status ?? 302,
    location: route.dropQuery ? withPath : forwardQuery(withPath, query),
    maxAge: maxAgeOf(route, visit.now),
    click: { linkId: route.id, domain: domain.name, destination },
  };
  if (route.passwordHash === undefined && route.maxClicks === undefined) return redirect;
  return { kind: 'guarded', route, granted: { ...redirect, maxAge: 0 }, usedUp: fallback(route, 'gone') };
}

function fallback(route: LinkRoute, kind: Notice['kind']): Redirect | Notice {
  return route.fallbackUrl === undefined ? { kind } : temporaryRedirect(route.fallbackUrl);
}

function maxAgeOf({ status, expiresAt = Infinity }: LinkRoute, now: number): number {
  return status === 301 || status === 308 ? Math.min(permanentMaxAge, Math.floor((expiresAt - now) / 1000)) : 0;
}

function withoutLink(domain: DomainRoute, visit: Visit): Redirect | Notice {
  const { path } = visit.target;
  if (path === '/robots.txt') return { kind: 'robots' };
  if (path === '/favicon.ico') return { kind: 'favicon' };
  const location = elsewhereUrl(domain, path);
  const url = location === undefined ? undefined : parseUrl(location);
  // A not-found URL that is itself not found would send the visitor round for ever. A home URL may well be the same
  // host on another port.
  const circles = url?.hostname === visit.host && url.pathname === path && url.search.slice(1) === visit.target.query;
  const outcome: Redirect | Notice =
    location === undefined || (circles && path !== '/') ? { kind: 'not-found' } : temporaryRedirect(location);
  if (path === '/' && domain.homeUrl !== undefined) return outcome;
  return { ...outcome, miss: { domain: domain.name, path: missedPath(visit.target) } };
}

/** A miss keeps no query, except the pair that stands for a key. */
function missedPath({ path, query }: RequestTarget): string {
  const pair = path === '/' ? /(?:^|&)((?:p|page_id)=\d+)(?:&|$)/.exec(query)?.[1] : undefined;
  return pair === undefined ? path : `/?${pair}`;
}

/** Where a domain sends a path that no link answers. */
export function elsewhereUrl(domain: DomainRoute, path: string): string | undefined {
  return (path === '/' ? domain.homeUrl : undefined) ?? domain.notFoundUrl;
}
