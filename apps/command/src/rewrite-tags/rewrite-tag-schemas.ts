import { limits, text } from '@waypost/domain';
import { z } from 'zod';

/** The name may be given with or without its percent signs. */
const tagNameSchema = z
  .string()
  .overwrite((name) => name.replace(/^%(.*)%$/, '$1'))
  .regex(/^[A-Za-z_][\w-]{0,99}$/, 'must be a name of letters, digits, _ and -, such as shop')
  .regex(/^(?![\da-f]{2}$|suffix$)/i, 'would be mistaken for a percent-encoded byte, or for %suffix%');

export const tagChangesSchema = z.strictObject({
  pattern: text(limits.pattern).min(1).describe('A regex, such as [a-z]+.'),
});

export const newTagSchema = tagChangesSchema.extend({ name: tagNameSchema });

export const tagViewSchema = z
  .object({ name: z.string(), pattern: z.string(), builtIn: z.boolean(), version: z.int() })
  .meta({ id: 'RewriteTag' });

export type TagView = z.output<typeof tagViewSchema>;
