import { z } from 'zod';
import { type Actor, type Aggregate, idOf, type Recorded } from '../aggregate';
import { type EventOf, noData, storedDomainName } from '../event-schema';
import { defaultRuleSettings, type RuleSettings, ruleSettingsSchema } from './rule-settings';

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

const rank = z.string().describe('Orders the rules of a position, compared as text.');
const someSettings = z.object(ruleSettingsSchema.shape).partial();
const { syntax, pattern, action } = ruleSettingsSchema.shape;

export const ruleEvents = {
  RuleCreated: someSettings.extend({ syntax, pattern, action, domain: storedDomainName, rank }),
  RuleChanged: someSettings,
  RuleMoved: z.object({ rank }),
  RuleDeleted: noData,
  RuleRestored: noData,
};
export type RuleEvent = EventOf<typeof ruleEvents>;

export const ruleAggregate: Aggregate<Rule, RuleEvent> = { category: 'rule', evolve };

function evolve(before: Rule | undefined, event: Recorded<RuleEvent>): Rule | undefined {
  const stamp = { version: event.version, updatedAt: event.at };
  if (event.type === 'RuleCreated') {
    const { domain, rank, ...given } = event.data;
    const settings = Object.assign({}, defaultRuleSettings, given);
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
