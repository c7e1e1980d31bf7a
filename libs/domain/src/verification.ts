import { z } from 'zod';
import { limits } from './limits';

export const readModels = ['routes', 'linkList'] as const;
export type ReadModel = (typeof readModels)[number];

const findingSchema = z.object({
  model: z.enum(readModels),
  kind: z.enum(['missing', 'wrong', 'stray']),
  name: z.string().describe("A route's name, or a link's id."),
});

const reportSchema = z.object({
  progress: z.object({ step: z.string(), done: z.int(), total: z.int() }).nullable(),
  results: z.array(
    z.object({
      model: z.enum(readModels),
      checked: z.int(),
      missing: z.int(),
      wrong: z.int(),
      stray: z.int(),
      left: z.int().describe('How many of the missing, wrong and stray entries have not been repaired.'),
    }),
  ),
  findings: z.array(findingSchema).describe(`The first ${limits.verificationFindings} of each read model.`),
  failure: z.string().nullable(),
});

export const verificationSchema = z
  .object({
    id: z.string(),
    models: z.array(z.enum(readModels)),
    repair: z.boolean(),
    state: z.enum(['waiting', 'running', 'done', 'failed']),
    ...reportSchema.shape,
  })
  .meta({ id: 'Verification' });

/** A comparison of read models with the log. The command app takes the request, and a projector does the work. */
export type Verification = z.output<typeof verificationSchema>;
export type VerificationReport = z.output<typeof reportSchema>;
export type Finding = z.output<typeof findingSchema>;

export function emptyReport(): VerificationReport {
  return { progress: null, results: [], findings: [], failure: null };
}
