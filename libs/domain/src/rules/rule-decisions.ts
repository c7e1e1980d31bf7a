import { differences } from '../values';
import type { Rule, RuleEvent } from './rule';
import type { RuleSettings } from './rule-settings';

export function createRule(domain: string, rank: string, settings: RuleSettings): RuleEvent[] {
  return [{ type: 'RuleCreated', data: { ...settings, domain, rank } }];
}

export function changeRule(rule: Rule, settings: Partial<RuleSettings>): RuleEvent[] {
  const data = differences(rule.settings, settings);
  return Object.keys(data).length > 0 ? [{ type: 'RuleChanged', data }] : [];
}

export function moveRule(rule: Rule, rank: string): RuleEvent[] {
  return rank === rule.rank ? [] : [{ type: 'RuleMoved', data: { rank } }];
}

export function deleteRule(): RuleEvent[] {
  return [{ type: 'RuleDeleted', data: {} }];
}

/** Brings back an earlier version's settings and place, and a deleted rule with them. */
export function revertRule(rule: Rule, earlier: Rule): RuleEvent[] {
  const restored: RuleEvent[] = rule.deleted ? [{ type: 'RuleRestored', data: {} }] : [];
  return [...changeRule(rule, earlier.settings), ...moveRule(rule, earlier.rank), ...restored];
}

/**
 * A rank that sorts between two others with whatever is appended to it, so that a move is one event however many rules
 * there are. Ranks are read as base-36 fractions.
 */
export function rankBetween(low: string, high: string): string {
  const longest = Math.max(low.length, high.length) + 1;
  const valueOf = (rank: string, digits: number): bigint =>
    Array.from(rank.padEnd(digits, '0').slice(0, digits)).reduce(
      (sum, digit) => sum * 36n + BigInt(parseInt(digit, 36)),
      0n,
    );
  let digits = 1;
  while (digits < longest && valueOf(high, digits) - valueOf(low, digits) < 2n) digits++;
  return ((valueOf(low, digits) + valueOf(high, digits)) / 2n).toString(36).padStart(digits, '0');
}
