import type { Tables } from '@waypost/database';
import { CLICKS } from '@waypost/domain';
import type { Selectable } from 'kysely';
import { z } from 'zod';
import { pagingSchema } from '../base/http/paging';

const states = ['pending', 'delivered', 'failed', 'skipped'] as const;
const state = z.enum(states, `must be among ${states.join(', ')}`);

export const deliveryFilterSchema = pagingSchema.extend({ state: state.optional() });

const attempt = z.object({
  at: z.iso.datetime(),
  durationMs: z.int(),
  status: z.int().nullable().describe('Null if no answer came.'),
  error: z.string().nullable().describe('Null for a success.'),
});

export const deliveryViewSchema = z
  .object({
    id: z.string().describe('Sent as webhook-id.'),
    type: z.string().describe('An event type, or clicks.'),
    eventId: z.string().nullable(),
    clicks: z.int().nullable().describe('The number of clicks in the batch.'),
    state,
    attempts: z.array(attempt).describe('The latest attempts, oldest first.'),
    nextAttemptAt: z.iso
      .datetime()
      .nullable()
      .describe('The earliest time of the next attempt. Null unless it is pending.'),
    createdAt: z.iso.datetime(),
  })
  .meta({ id: 'WebhookDelivery' });

export type DeliveryFilter = z.output<typeof deliveryFilterSchema>;
export type DeliveryView = z.output<typeof deliveryViewSchema>;
export type DeliveryRow = Selectable<Tables['webhook_deliveries']>;

export function deliveryView(row: DeliveryRow): DeliveryView {
  return {
    id: row.id,
    type: row.type,
    eventId: row.type === CLICKS ? null : String(row.first_position),
    clicks: row.type === CLICKS ? row.size : null,
    state: row.state,
    attempts: row.attempts,
    nextAttemptAt: row.state === 'pending' ? (row.due_at ?? row.created_at).toISOString() : null,
    createdAt: row.created_at.toISOString(),
  };
}
