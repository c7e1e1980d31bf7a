import { z } from 'zod';

/** A query parameter that is exactly "true" or "false". The OpenAPI document shows it as a boolean. */
export function queryBoolean(error?: string): z.ZodType<boolean, 'true' | 'false'> {
  return z.enum(['true', 'false'], error).transform((text) => text === 'true');
}
