import { z } from 'zod';

type Clearable<Shape extends z.ZodRawShape> = { [Name in keyof Shape]: z.ZodOptional<z.ZodNullable<Shape[Name]>> };

/** Makes every field optional, and lets it be null. */
export function clearable<Shape extends z.ZodRawShape>(
  schema: z.ZodObject<Shape>,
): z.ZodObject<Clearable<Shape>, z.core.$strict> {
  const fields = Object.entries(schema.shape).map(([name, field]) => [
    name,
    z.optional(field instanceof z.ZodNullable ? field : z.nullable(field)),
  ]);
  return z.strictObject(Object.fromEntries(fields) as Clearable<Shape>);
}

/** Replaces each null with that field's default. */
export function withDefaults<T extends object>(
  fields: { [Name in keyof T]?: NoInfer<T[Name]> | null },
  defaults: T,
): Partial<T> {
  const entries = Object.entries(fields).map(([name, value]) => [name, value ?? defaults[name as keyof T]]);
  return Object.fromEntries(entries) as Partial<T>;
}
