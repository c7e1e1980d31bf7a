import { noticeStatuses, type Outcome } from '@waypost/routing';
import { z } from 'zod';

const answerSchema = z.object({
  kind: z
    .string()
    .describe('redirect, page, origin, password, confirm, not-found, gone, robots, favicon or bad-gateway.'),
  status: z.int().nullable().describe('Null where the origin answers: the analyzer does not ask it.'),
  location: z.string().nullable(),
  ruleId: z.string().optional(),
  linkId: z.string().optional(),
  pageId: z.string().optional(),
  originUrl: z.string().optional().describe('What the origin is asked for.'),
});

export const outcomeViewSchema = answerSchema
  .extend({ otherwise: answerSchema.optional().describe('With siteFirst, what answers if the origin gives 404.') })
  .meta({ id: 'Outcome' });

export type OutcomeView = z.output<typeof outcomeViewSchema>;

export function outcomeView(outcome: Outcome): OutcomeView {
  const base = { kind: outcome.kind, location: null, ruleId: outcome.ruleId };
  switch (outcome.kind) {
    case 'redirect':
      return { ...base, status: outcome.status, location: outcome.location, linkId: outcome.click?.linkId };
    case 'guarded': {
      const kind = outcome.route.passwordHash === undefined ? 'confirm' : 'password';
      return { ...base, kind, status: 200, linkId: outcome.route.id };
    }
    case 'page':
      return { ...base, status: 200, pageId: outcome.pageId };
    case 'origin': {
      const otherwise = outcome.otherwise && outcomeView(outcome.otherwise);
      return { ...base, status: null, originUrl: outcome.origin + outcome.target, otherwise };
    }
    default:
      return { ...base, status: noticeStatuses[outcome.kind] };
  }
}
