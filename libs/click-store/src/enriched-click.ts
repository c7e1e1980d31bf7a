import { z } from 'zod';
import { clickStoreLimits } from './limits';

const value = z
  .string()
  .max(clickStoreLimits.valueLength)
  .regex(/^[^\p{Cc}\p{Cs}]+$/u)
  .nullable();

/** A click that passes this can be stored: no text holds a control character or a lone surrogate. */
export const enrichedClickSchema = z.object({
  id: z.string().regex(/^[\w.-]{1,80}$/),
  at: z.int().min(0).max(Date.UTC(9999, 0)),
  linkId: z.string().regex(/^[\w-]{1,64}$/),
  domain: z.string().regex(/^[!-~]{1,253}$/),
  destination: z.string().regex(/^[ -~]{0,2048}$/),
  bot: z.boolean(),
  visitor: z.string().regex(/^[0-9a-f]{16}$/),
  referrer: value,
  country: value,
  browser: value,
  system: value,
  device: value,
  utmSource: value,
  utmMedium: value,
  utmCampaign: value,
  utmTerm: value,
  utmContent: value,
});

/**
 * A click as it is stored: plain JSON, with no IP address. `at` is in milliseconds, and `domain` is the stored name.
 */
export type EnrichedClick = z.output<typeof enrichedClickSchema>;

/** Positions count up from 1 in the order in which clicks were committed. */
export type StoredClick = EnrichedClick & { position: number };
