import { CLICKS, eventTypes, limits, pauseReasons, text } from '@waypost/domain';
import { z } from 'zod';

const topics = [CLICKS, ...eventTypes];

function wholeNumber(min: number, max: number): z.ZodInt {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.int({ error, abort: true }).min(min, error).max(max, error);
}

export const newWebhookSchema = z
  .strictObject({
    url: text(limits.webhookUrl).describe('An http or https URL that takes POST requests.'),
    events: z
      .array(z.enum(topics, `must be among ${topics.join(', ')}`))
      .min(1, 'must name at least one event type, or clicks')
      .overwrite((events) => [...new Set(events)].sort()),
    description: text(limits.webhookDescription).nullish(),
    maxBacklog: wholeNumber(1, limits.webhookBacklog)
      .nullish()
      .describe('While this many deliveries are pending, new ones are skipped. The default is the largest value.'),
  })
  .meta({ id: 'NewWebhook', example: { url: 'https://example.com/hook', events: ['LinkCreated', CLICKS] } });

export const webhookChangesSchema = newWebhookSchema.partial().meta({ id: 'WebhookChanges' });

export const rotationSchema = z
  .strictObject({
    overlapSeconds: wholeNumber(0, limits.webhookOverlapSeconds)
      .default(86_400)
      .describe('How long messages are signed with the former secret as well.'),
  })
  .meta({ id: 'WebhookRotation' });

export const webhookViewSchema = z
  .object({
    id: z.string(),
    url: z.string(),
    events: z.array(z.string()),
    description: z.string().nullable(),
    maxBacklog: z.int(),
    state: z.enum(['active', 'paused']),
    pauseReason: z.enum(pauseReasons).nullable(),
    backlog: z.int().describe('The deliveries that are pending.'),
    skipped: z.int().describe('The deliveries that have ever been skipped.'),
    lastSkippedAt: z.iso.datetime().nullable(),
    failingSince: z.iso.datetime().nullable().describe('The first failure since the last success.'),
    version: z.int(),
    createdAt: z.iso.datetime(),
    updatedAt: z.iso.datetime(),
  })
  .meta({ id: 'Webhook' });

export const webhookWithSecretSchema = webhookViewSchema
  .extend({
    secret: z.string().nullable().describe('Shown this once. Null when an Idempotency-Key is repeated.'),
    warnings: z.array(z.string()).optional(),
  })
  .meta({ id: 'WebhookWithSecret' });

export type NewWebhookFields = z.output<typeof newWebhookSchema>;
export type WebhookFields = z.output<typeof webhookChangesSchema>;
export type Rotation = z.output<typeof rotationSchema>;
export type WebhookView = z.output<typeof webhookViewSchema>;
export type WebhookWithSecret = z.output<typeof webhookWithSecretSchema>;
