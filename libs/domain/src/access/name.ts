import { limits } from '../limits';
import { foldKey } from '../links/key';
import { text } from '../values';

/** The name of a person or an API key. The audit feed shows it, so characters that could disguise it are refused. */
export const nameSchema = text(limits.name)
  .overwrite((name) => name.trim())
  .refine((name) => foldName(name) !== '', 'must not be empty')
  .refine(
    (name) => !/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/u.test(name),
    'must not hold line breaks or control characters',
  )
  .meta({ maxLength: limits.name });

/** Names that differ only in case, width, spacing or invisible characters are one name. */
export function foldName(name: string): string {
  const visible = name.normalize('NFKC').replace(/\p{Default_Ignorable_Code_Point}/gu, '');
  return foldKey(visible.replace(/\s+/g, ' ').trim());
}
