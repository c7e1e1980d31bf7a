import { createLink, foldKey, applyEvents, linkAggregate, type LinkSettings } from '@waypost/domain';
import {
  type DomainRoute,
  linkRoute,
  type LinkSource,
  type Outcome,
  parseTarget,
  resolve,
  resolveCached,
  type RuleRoute,
  RuleTable,
  type Steps,
  type Visit,
} from '@waypost/routing';
import { desktop } from './agents';

/** `to` alone stands for a 301 redirect. */
export type TestRule = Partial<RuleRoute> & { pattern: string; to?: string };

export interface Site {
  /** By key. The destination is https://example.com/<key> unless it is given. */
  links?: Record<string, Partial<LinkSettings>>;
  rules?: TestRule[];
  tags?: Record<string, string>;
  domain?: Partial<DomainRoute>;
  source?: LinkSource;
}

export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export function routeOf({ to = '/', ...rule }: TestRule, index = 0): RuleRoute {
  const action = { type: 'redirect', to, status: 301 } as const;
  return {
    id: `rule${index}`,
    domain: 'default',
    rank: String(index).padStart(6, '0'),
    syntax: 'path',
    action,
    ...rule,
  };
}

export function tableOf({ rules = [], tags = {} }: Site): RuleTable {
  const table = new RuleTable();
  for (const [name, pattern] of Object.entries(tags)) table.setTag(name, pattern);
  for (const route of rules.map(routeOf)) table.setRule(route.id, route);
  finish(table.compile());
  return table;
}

function routesOf({ links = {} }: Site) {
  return new Map(
    Object.entries(links).map(([key, settings]) => {
      const events = createLink({ domain: 'default', key, url: `https://example.com/${key}`, ...settings });
      return [foldKey(key), linkRoute(applyEvents(linkAggregate, key, undefined, events)!)];
    }),
  );
}

export async function outcomeAt(site: Site, target: string, more: Partial<Visit> = {}): Promise<Outcome> {
  const visitor = { userAgent: desktop, acceptLanguage: '', address: '192.0.2.1', country: undefined };
  const request = { method: 'GET', host: 'go.example', origin: 'https://go.example', target: parseTarget(target) };
  const here = { domain: { name: 'default', ...site.domain }, rules: tableOf(site).rulesOf('default') };
  const visit = { ...request, ...visitor, now: Date.UTC(2030, 0), ...more };
  const routes = routesOf(site);
  const source = site.source ?? { link: (_domain, key) => Promise.resolve(routes.get(key) ?? 'absent') };
  const outcome = await resolve(source, here, visit);
  // Every routing test thereby also checks that the path for cached links agrees.
  const cached = site.source
    ? undefined
    : resolveCached({ cachedLink: (_domain, key) => routes.get(key) }, here, visit);
  if (cached) expect(cached).toEqual(outcome);
  return outcome;
}

/** Where a visit is sent, or what the origin is asked for, or else the kind of its outcome. */
export async function whereTo(site: Site, target: string, more?: Partial<Visit>): Promise<string> {
  const outcome = await outcomeAt(site, target, more);
  if (outcome.kind === 'origin') return `origin ${outcome.target}`;
  return outcome.kind === 'redirect' ? outcome.location.replace('https://example.com', '') : outcome.kind;
}
