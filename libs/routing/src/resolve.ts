import { domainFallback } from './domain-fallback';
import { findCachedLink, findLink, type LinkCache, type LinkSearchResult, type LinkSource } from './find-link';
import { followLink } from './follow-link';
import { fromOrigin, type Outcome, type Trace } from './outcome';
import type { DomainRoute } from './route';
import { applyRules } from './rules/apply-rules';
import type { RuleSet } from './rules/rule-table';
import type { Visit } from './visit';

/** A domain with its rules. */
export interface Site {
  domain: DomainRoute;
  rules: RuleSet | undefined;
}

/** Decides what a visitor gets: top rules come first, then the link, then bottom rules, then the domain's fallback. */
export async function resolve(links: LinkSource, site: Site, visit: Visit, trace?: Trace): Promise<Outcome> {
  const { domain, rules } = site;
  const top = rules?.top && applyRules(rules.top, domain, visit, trace);
  if (top) return top;
  trace?.({ stage: 'top-rules', detail: 'No top rule answers.' });

  if (domain.siteFirst) return siteFirst(links, site, visit, trace);
  return afterLookup(await findLink(links, domain.name, visit.target), site, visit, trace);
}

/** Returns what `resolve` would for a visit to a cached link, without the cost of its promises. Most visits are such. */
export function resolveCached(cache: LinkCache, { domain, rules }: Site, visit: Visit): Outcome | undefined {
  const match = domain.siteFirst ? undefined : findCachedLink(cache, domain.name, visit.target);
  return match && ((rules?.top && applyRules(rules.top, domain, visit)) ?? followLink(match, domain.name, visit));
}

function afterLookup(match: LinkSearchResult, { domain, rules }: Site, visit: Visit, trace?: Trace): Outcome {
  if (match === 'unsure') return { kind: 'unavailable' };
  if (match !== 'absent') return followLink(match, domain.name, visit, trace);
  trace?.({ stage: 'link', detail: 'No link has this key.' });

  const bottom = rules?.bottom && applyRules(rules.bottom, domain, visit, trace);
  if (bottom) return bottom;
  trace?.({ stage: 'bottom-rules', detail: 'No bottom rule answers.' });
  const outcome = domainFallback(domain, visit);
  trace?.({ stage: 'fallback', detail: `The domain's own answer is: ${outcome.kind}.` });
  return outcome;
}

/** First works out what would answer after the origin's 404. If nothing would, that 404 page is simply passed on. */
async function siteFirst(links: LinkSource, site: Site, visit: Visit, trace?: Trace): Promise<Outcome> {
  trace?.({ stage: 'site', detail: 'The origin is asked first. The steps below count only if it gives 404.' });
  // A failed lookup must not take down the site's own pages, which need nothing from Redis.
  const match = await findLink(links, site.domain.name, visit.target).catch(() => 'unsure' as const);
  const otherwise = afterLookup(match, site, visit, trace);
  const first = fromOrigin(site.domain, visit.target);
  // A body can be sent only once, so for other methods the site is first asked with HEAD whether it has the page.
  const probe = visit.method !== 'GET' && visit.method !== 'HEAD';
  return otherwise.miss || first.kind !== 'origin' ? otherwise : { ...first, otherwise, probe };
}
