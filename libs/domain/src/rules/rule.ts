import { type Actor, type Aggregate, idOf, type Recorded } from '../aggregate';
import { defaultRuleSettings, type RuleSettings } from './rule-settings';

export interface Rule {
  id: string;
  domain: string;
  /** Within a position, rules are tried in the order of their ranks, compared as text. */
  rank: string;
  settings: RuleSettings;
  deleted: boolean;
  author: Actor;
  version: number;
  createdAt: string;
  updatedAt: string;
}

export type RuleEvent =
  | { type: 'RuleCreated'; data: RuleSettings & { domain: string; rank: string } }
  | { type: 'RuleChanged'; data: Partial<RuleSettings> }
  | { type: 'RuleMoved'; data: { rank: string } }
  | { type: 'RuleDeleted' | 'RuleRestored'; data: Record<string, never> };

export const ruleAggregate: Aggregate<Rule, RuleEvent> = { category: 'rule', evolve };

function evolve(before: Rule | undefined, event: Recorded<RuleEvent>): Rule | undefined {
  const stamp = { version: event.version, updatedAt: event.at };
  if (event.type === 'RuleCreated') {
    const { domain, rank, ...given } = event.data;
    const settings = { ...defaultRuleSettings, ...given };
    return {
      id: idOf(event.stream),
      domain,
      rank,
      settings,
      deleted: false,
      author: event.actor,
      createdAt: event.at,
      ...stamp,
    };
  }
  if (!before) return undefined;

  const rule = { ...before, ...stamp };
  switch (event.type) {
    case 'RuleChanged':
      return { ...rule, settings: { ...rule.settings, ...event.data } };
    case 'RuleMoved':
      return { ...rule, rank: event.data.rank };
    case 'RuleDeleted':
    case 'RuleRestored':
      return { ...rule, deleted: event.type === 'RuleDeleted' };
  }
}
