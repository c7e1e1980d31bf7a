import { z } from 'zod';
import { limits } from '../limits';
import { text } from '../values';

function oneOrMany<T extends z.ZodType>(
  value: T,
  what: string,
): z.ZodOptional<z.ZodUnion<readonly [T, z.ZodArray<T>]>> {
  return z.union([value, z.array(value).min(1).max(limits.conditionValues)], `must be ${what}, or a list`).optional();
}

const systems = ['ios', 'android', 'windows', 'macos', 'linux'] as const;
const devices = ['mobile', 'tablet', 'desktop'] as const;
// These patterns go into the OpenAPI document, where a regex cannot have flags.
const language = z.string().regex(/^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8}){0,4}$/, 'must be a language such as de or pt-BR');
const countryCode = 'a two-letter ISO country code, such as GB for the United Kingdom';
const country = z.string().regex(/^(?![Uu][Kk])[A-Za-z]{2}$/, `must be ${countryCode}`);

const conditions = z
  .strictObject({
    os: oneOrMany(z.enum(systems), `one of ${systems.join(', ')}`),
    device: oneOrMany(z.enum(devices), `one of ${devices.join(', ')}`),
    language: oneOrMany(language, 'a language such as de or pt-BR'),
    country: oneOrMany(country, countryCode),
    query: z
      .record(text(limits.title).min(1), text(limits.title))
      .refine((pairs) => Object.keys(pairs).length > 0, 'must name a parameter')
      .refine(
        (pairs) => Object.keys(pairs).length <= limits.conditionValues,
        `must name at most ${limits.conditionValues} parameters`,
      )
      .optional(),
  })
  .refine((when) => Object.keys(when).length > 0, 'must hold a condition');

export const targetSchema = z.strictObject({ url: z.string(), when: conditions });
export const splitArmSchema = z.strictObject({ url: z.string(), weight: z.number().min(0).max(1_000_000) });

export type Conditions = z.output<typeof conditions>;
export type Target = z.output<typeof targetSchema>;
export type SplitArm = z.output<typeof splitArmSchema>;
export type System = (typeof systems)[number];
export type Device = (typeof devices)[number];
