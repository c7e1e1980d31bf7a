import { DomainError } from '../domain-error';
import { limits } from '../limits';
import { differences, sameValue } from '../values';
import type { Rule, RuleEvent } from './rule';
import type { RuleSettings } from './rule-settings';

export interface RuleCounts {
  rules: number;
  wildcards: number;
}

/** Where to move a rule. Exactly one member is set. */
export interface RulePlacement {
  before?: string;
  after?: string;
  to?: 'first' | 'last';
}

export function createRule(domain: string, rank: string, settings: RuleSettings): RuleEvent[] {
  return [{ type: 'RuleCreated', data: { domain, rank, ...settings } }];
}

export function changeRule(rule: Rule, settings: Partial<RuleSettings>): RuleEvent[] {
  const data = differences(rule.settings, settings);
  return Object.keys(data).length > 0 ? [{ type: 'RuleChanged', data }] : [];
}

/**
 * `rules` are in the order tried. `fresh.last` is a rank above every stored one, and the random `fresh.suffix` keeps two
 * concurrent moves into the same gap from getting the same rank.
 */
export function moveRule(
  rule: Rule,
  placement: RulePlacement,
  rules: readonly Rule[],
  fresh: { last: string; suffix: string },
): RuleEvent[] {
  const siblings = rules.filter(
    ({ id, domain, settings }) =>
      domain === rule.domain && settings.position === rule.settings.position && id !== rule.id,
  );
  const index = insertionIndex(placement, siblings);
  const [low, high] = [siblings[index - 1]?.rank ?? '', siblings[index]?.rank];
  if (low < rule.rank && (high === undefined || rule.rank < high)) return [];
  return changeRank(rule, high === undefined ? fresh.last : rankBetween(low, high) + fresh.suffix);
}

function insertionIndex({ before, after, to }: RulePlacement, siblings: Rule[]): number {
  if (to) return to === 'first' ? 0 : siblings.length;
  const field = before === undefined ? 'after' : 'before';
  const index = siblings.findIndex(({ id }) => id === (before ?? after));
  if (index < 0) throw DomainError.invalid(field, 'must be another rule of the same domain and position');
  return field === 'after' ? index + 1 : index;
}

function changeRank(rule: Rule, rank: string): RuleEvent[] {
  return rank === rule.rank ? [] : [{ type: 'RuleMoved', data: { rank } }];
}

export function deleteRule(): RuleEvent[] {
  return [{ type: 'RuleDeleted', data: {} }];
}

/** Restores an earlier version's settings and rank, and the rule itself if it was deleted. */
export function revertRule(rule: Rule, earlier: Rule): RuleEvent[] {
  const restored: RuleEvent[] = rule.deleted ? [{ type: 'RuleRestored', data: {} }] : [];
  return [...changeRule(rule, earlier.settings), ...changeRank(rule, earlier.rank), ...restored];
}

/** Whether a change does nothing but disable the rule. That is allowed even for a rule that no longer compiles. */
export function onlyDisables(before: RuleSettings, after: RuleSettings): boolean {
  return sameValue({ ...before, disabled: true }, after);
}

/** Whether a rule may need a compiled regex, which takes far more memory than an exact path. */
export function hasWildcards({ syntax, pattern }: RuleSettings): boolean {
  return syntax !== 'path' || /[*:]/.test(pattern);
}

/** `before` is undefined for a rule that `counts` does not include yet. */
export function checkRuleQuota(before: RuleSettings | undefined, after: RuleSettings, counts: RuleCounts): void {
  if (!before && counts.rules >= limits.rules) {
    throw DomainError.invalid('pattern', `there can be at most ${limits.rules} rules`);
  }
  if (hasWildcards(after) && !(before && hasWildcards(before)) && counts.wildcards >= limits.patternRules) {
    throw DomainError.invalid('pattern', `at most ${limits.patternRules} rules can be other than an exact path`);
  }
}

/**
 * A rank that sorts between two others, even with a suffix appended. A move is therefore one event, however many rules
 * there are. Ranks are read as base-36 fractions.
 */
export function rankBetween(low: string, high: string): string {
  const maxDigits = Math.max(low.length, high.length) + 1;
  const valueOf = (rank: string, digits: number): bigint =>
    Array.from(rank.padEnd(digits, '0').slice(0, digits)).reduce(
      (sum, digit) => sum * 36n + BigInt(parseInt(digit, 36)),
      0n,
    );
  let digits = 1;
  while (digits < maxDigits && valueOf(high, digits) - valueOf(low, digits) < 2n) digits++;
  return ((valueOf(low, digits) + valueOf(high, digits)) / 2n).toString(36).padStart(digits, '0');
}
