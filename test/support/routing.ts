import { createLink, foldKey, foresee, linkAggregate, type LinkSettings } from '@waypost/domain';
import { type DomainRoute, linkRoute, parseTarget, resolve, type RouteSource, type Visit } from '@waypost/routing';
import { desktop } from './agents';

export interface Site {
  /** By key. The destination is https://example.com/<key> unless it is given. */
  links?: Record<string, Partial<LinkSettings>>;
  domain?: Partial<DomainRoute>;
}

export function sourceOf({ links = {}, domain }: Site): RouteSource {
  const routes = new Map(
    Object.entries(links).map(([key, settings]) => {
      const events = createLink({ domain: 'default', key, url: `https://example.com/${key}`, ...settings });
      return [foldKey(key), linkRoute(foresee(linkAggregate, key, undefined, events)!)];
    }),
  );
  return {
    domains: () => new Map([['default', { name: 'default', ...domain }]]),
    link: (_domain, key) => routes.get(key) ?? 'absent',
  };
}

export function visitOf(target: string, more: Partial<Visit> = {}): Visit {
  const visitor = { userAgent: desktop, acceptLanguage: '', address: '192.0.2.1', country: undefined };
  return {
    method: 'GET',
    host: 'go.example',
    target: parseTarget(target),
    now: Date.UTC(2030, 0),
    ...visitor,
    ...more,
  };
}

/** Where a visit is sent, or else the kind of its outcome. */
export async function whereTo(site: Site, target: string, more?: Partial<Visit>): Promise<string> {
  const outcome = await resolve(sourceOf(site), visitOf(target, more));
  return outcome.kind === 'redirect' ? outcome.location.replace('https://example.com', '') : outcome.kind;
}
