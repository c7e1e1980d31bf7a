import { z } from 'zod';
import { limits } from '../limits';
import { text } from '../values';

const to = text(limits.url).min(1).describe('Takes $1, $matches[1], %tag%, :name and :splat.');
const parameter = text(limits.name).min(1);

export const ruleActionSchema = z.discriminatedUnion(
  'type',
  [
    z.strictObject({ type: z.literal('redirect'), to, status: z.literal([301, 302, 303, 307, 308]).default(301) }),
    z.strictObject({ type: z.literal('rewrite'), to }),
    z.strictObject({ type: z.literal('page'), pageId: text(limits.name) }),
    z.strictObject({ type: z.literal('gone') }),
  ],
  'must be an object whose type is redirect, rewrite, page or gone',
);

export const ruleSettingsSchema = z.strictObject({
  syntax: z.enum(['regex', 'structure', 'path']),
  pattern: text(limits.pattern),
  position: z.enum(['top', 'bottom']).describe('Before or after the links.'),
  action: ruleActionSchema,
  query: z
    .record(parameter, text(limits.pattern))
    .refine((pairs) => Object.keys(pairs).length <= limits.ruleList, `must name at most ${limits.ruleList} parameters`)
    .describe('Parameters that must be present, each with its value or a :name capture. They are not forwarded.'),
  ignoreCase: z.boolean(),
  forwardQuery: z.boolean(),
  allowQuery: z.array(parameter).max(limits.ruleList).nullable().describe('The only parameters that are forwarded.'),
  suffixes: z
    .array(z.enum(['page', 'feed', 'embed', 'comment-page']))
    .max(4)
    .describe("WordPress's suffixes that a structure also covers. They are carried over to the target."),
  endpoints: z
    .array(z.string().regex(/^[\w.-]{1,100}$/, 'must be a name of letters, digits and -_.'))
    .max(limits.ruleList)
    .describe('Names that may follow a structure as /name or /name/value. They are carried over too.'),
  trailingSlash: z.enum(['add', 'drop']).nullable().describe("Left out, the target's path ends as it is written."),
  disabled: z.boolean(),
  notes: text(limits.notes).nullable(),
});

export type RuleSettings = z.output<typeof ruleSettingsSchema>;
export type RulePosition = RuleSettings['position'];

/** An event that was stored before a setting existed gets its value from here. */
export const defaultRuleSettings: Omit<RuleSettings, 'syntax' | 'pattern' | 'action'> = {
  position: 'bottom',
  query: {},
  ignoreCase: false,
  forwardQuery: true,
  allowQuery: null,
  suffixes: [],
  endpoints: [],
  trailingSlash: null,
  disabled: false,
  notes: null,
};
