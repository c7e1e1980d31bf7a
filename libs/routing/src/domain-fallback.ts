import { parseUrl } from '@waypost/domain';
import { fromOrigin, type Notice, type Outcome, type Redirect, temporaryRedirect } from './outcome';
import type { DomainRoute } from './route';
import type { RequestTarget, Visit } from './visit';

/** What a visitor gets when no link and no rule answers. */
export function domainFallback(domain: DomainRoute, visit: Visit): Outcome {
  const { path } = visit.target;
  const miss = { domain: domain.name, path: missedPath(visit.target) };
  if (domain.origin !== undefined) return { ...fromOrigin(domain, visit.target), miss };
  if (path === '/robots.txt') return { kind: 'robots' };
  if (path === '/favicon.ico') return { kind: 'favicon' };
  if (path === '/' && domain.homeUrl !== undefined) return temporaryRedirect(domain.homeUrl);
  return { ...notFound(domain, visit), miss };
}

/** Where a domain sends a path that nothing answers. */
export function domainFallbackUrl(domain: DomainRoute, path: string): string | undefined {
  return domain.origin === undefined ? ((path === '/' ? domain.homeUrl : undefined) ?? domain.notFoundUrl) : undefined;
}

function notFound({ notFoundUrl }: DomainRoute, visit: Visit): Redirect | Notice {
  if (notFoundUrl === undefined) return { kind: 'not-found' };
  // A not-found URL that is itself not found would cause a redirect loop.
  const url = parseUrl(notFoundUrl);
  const loops =
    url?.hostname === visit.host && url.pathname === visit.target.path && url.port === parseUrl(visit.origin)?.port;
  return loops && url.search.slice(1) === visit.target.query ? { kind: 'not-found' } : temporaryRedirect(notFoundUrl);
}

/** A miss keeps no query, except the pair that stands for a key. */
function missedPath({ path, query }: RequestTarget): string {
  const pair = path === '/' ? /(?:^|&)((?:p|page_id)=\d+)(?:&|$)/.exec(query)?.[1] : undefined;
  return pair === undefined ? path : `/?${pair}`;
}
