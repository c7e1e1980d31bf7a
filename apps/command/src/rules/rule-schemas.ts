import { defaultRuleSettings, type RuleSettings, ruleSettingsSchema } from '@waypost/domain';
import { z } from 'zod';
import { clearable, withDefaults } from '../base/http/clearable';

const { syntax, pattern, action } = ruleSettingsSchema.shape;
const optional = clearable(ruleSettingsSchema);

export const ruleChangesSchema = optional
  .extend({ syntax: syntax.optional(), pattern: pattern.optional(), action: action.optional() })
  .meta({ id: 'RuleChanges', example: { disabled: true } });

export const newRuleSchema = optional
  .extend({ domain: z.string().nullish().describe('Left out, the default domain.'), syntax, pattern, action })
  .meta({
    id: 'NewRule',
    example: { syntax: 'path', pattern: '/old/*', action: { type: 'redirect', to: '/new/:splat' } },
  });

export const ruleViewSchema = z
  .object({
    id: z.string(),
    domain: z.string(),
    ...ruleSettingsSchema.shape,
    hits: z.int(),
    lastHitAt: z.iso.datetime().nullable(),
    author: z.string(),
    authorId: z.string(),
    version: z.int(),
    createdAt: z.iso.datetime(),
    updatedAt: z.iso.datetime(),
  })
  .meta({ id: 'Rule' });

export const placementSchema = z
  .strictObject({
    before: z.string().optional().describe('The id of a rule in the same domain and position.'),
    after: z.string().optional(),
    to: z.enum(['first', 'last']).optional(),
  })
  .refine((place) => Object.keys(place).length === 1, 'must hold one of before, after and to')
  .meta({ id: 'RuleMove' });

export type RuleFields = z.output<typeof ruleChangesSchema>;
export type NewRuleFields = z.output<typeof newRuleSchema>;
export type RuleView = z.output<typeof ruleViewSchema>;

export function changesOf({ syntax, pattern, action, ...rest }: RuleFields): Partial<RuleSettings> {
  return { ...withDefaults(rest, defaultRuleSettings), syntax, pattern, action };
}

export function settingsOf({ domain, syntax, pattern, action, ...rest }: NewRuleFields): RuleSettings {
  return Object.assign({}, defaultRuleSettings, withDefaults(rest, defaultRuleSettings), { syntax, pattern, action });
}
