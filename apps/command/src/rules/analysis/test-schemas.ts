import { limits, text, time } from '@waypost/domain';
import { stages } from '@waypost/routing';
import { z } from 'zod';
import { newRuleSchema } from '../rule-schemas';
import { outcomeViewSchema } from './outcome-view';

const draftSchema = newRuleSchema.extend({
  id: z
    .string()
    .max(limits.name)
    .optional()
    .describe('The stored rule whose place it takes. Left out, it comes last in its position.'),
});

export const testSchema = z
  .strictObject({
    url: z.string().describe('A URL, or a path on the default domain.'),
    method: z
      .string()
      .regex(/^[A-Z]{1,20}$/, 'must be a method such as GET')
      .default('GET'),
    headers: z.record(text(limits.name), text(limits.url)).default({}),
    country: z
      .string()
      .regex(/^[A-Za-z]{2}$/, 'must be a two-letter country code')
      .optional(),
    at: time.optional().describe('The time by which starts and expiries are judged.'),
    drafts: z
      .array(draftSchema)
      .max(limits.draftRules)
      .default([])
      .describe("Unsaved rules, on the URL's domain unless they name one."),
  })
  .meta({ id: 'RuleTest', example: { url: '/old/page?x=1' } });

export const analysisSchema = z
  .object({
    outcome: outcomeViewSchema,
    steps: z.array(
      z.object({
        stage: z.enum(stages),
        detail: z.string(),
        ruleId: z.string().optional(),
        linkId: z.string().optional(),
      }),
    ),
    matches: z
      .array(
        z.object({
          ruleId: z.string(),
          pattern: z.string(),
          position: z.string(),
          captures: z.record(z.string(), z.string()),
          winner: z.boolean(),
        }),
      )
      .describe('Every rule that matches, in the order tried. Captures are decoded, and listed by number and by name.'),
    chain: z
      .array(outcomeViewSchema.extend({ url: z.string() }))
      .describe('The further requests that stay with Waypost.'),
    loop: z.boolean(),
  })
  .meta({ id: 'Analysis' });

export type Test = z.output<typeof testSchema>;
export type Analysis = z.output<typeof analysisSchema>;
