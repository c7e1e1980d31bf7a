import { parseUrl } from '@waypost/domain';
import { forwardQuery } from '../forward';
import { fromOrigin, type Outcome, PERMANENT_MAX_AGE, type Trace } from '../outcome';
import type { DomainRoute } from '../route';
import { parseTarget, type Visit } from '../visit';
import { decodeLoosely } from './path-variants';
import type { RuleIndex, RuleMatch } from './rule-index';

/** The outcome of the first rule that matches and is not skipped. */
export function applyRules(rules: RuleIndex, domain: DomainRoute, visit: Visit, trace?: Trace): Outcome | undefined {
  for (const match of rules.matches(visit.target)) {
    const { id, settings } = match.rule;
    const outcome = runAction(match, domain, visit);
    const result = outcome
      ? `matches, and its action is ${settings.action.type}`
      : 'is skipped: it would redirect to the address requested';
    trace?.({ stage: `${settings.position}-rules`, ruleId: id, detail: `The rule ${settings.pattern} ${result}.` });
    if (!outcome) continue;
    outcome.ruleId = id;
    return outcome;
  }
  return undefined;
}

function runAction({ rule, captures }: RuleMatch, domain: DomainRoute, visit: Visit): Outcome | undefined {
  const { action } = rule.settings;
  if (action.type === 'gone') return { kind: 'gone' };
  if (action.type === 'page') return { kind: 'page', pageId: action.pageId, captures };

  const expanded = rule.target?.expand(captures);
  if (expanded === undefined) return { kind: 'not-found' };
  const location = forwardQuery(expanded, rule.forwarded(visit.target.query));
  if (action.type === 'rewrite') return fromOrigin(domain, parseTarget(location));
  if (isSelfRedirect(location, rule.target?.origin ?? '', visit)) return undefined;
  const permanent = action.status === 301 || action.status === 308;
  return { kind: 'redirect', status: action.status, location, maxAge: permanent ? PERMANENT_MAX_AGE : 0 };
}

/** The fragment is ignored, because a browser would request the same URL again. */
function isSelfRedirect(location: string, origin: string, visit: Visit): boolean {
  if (origin !== '' && (!origin.includes(visit.host) || parseUrl(origin)?.origin !== visit.origin)) return false;
  const { path, query } = parseTarget(location.slice(origin.length));
  return (
    decodeLoosely(path) === decodeLoosely(visit.target.path) &&
    decodeLoosely(query) === decodeLoosely(visit.target.query)
  );
}
