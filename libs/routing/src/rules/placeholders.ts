import { builtInTags } from '@waypost/domain';
import { isEncodedByte } from './pattern';
import { patternError } from './regex';

export type Piece = string | { capture: string };

export const TARGET_FIELD = 'action.to';

const token = /\\([$%:*])|\$matches\[(\d+)\]|\$(\d\d?)|%(?=([a-z_][\w-]*)%)|:([a-z_]\w*)/gi;

/** Splits a target, from an offset on, into text and captures. `names` are the captures that exist. */
export function piecesOf(to: string, from: number, names: ReadonlySet<string>): Piece[] {
  const pieces: Piece[] = [];
  let end = from;
  for (const { 0: found, 1: escaped, 2: indexed, 3: digits, 4: tag, 5: word, index } of to.matchAll(token)) {
    if (index < end) continue;
    // "$10" is the first capture and a zero, unless there is a tenth.
    const number = digits !== undefined && !names.has(digits) ? digits.slice(0, 1) : digits;
    const capture = indexed ?? number ?? tag ?? word ?? '';
    const written = tag !== undefined ? `%${tag}%` : number !== undefined ? `$${number}` : found;
    if (escaped !== undefined || names.has(capture)) {
      pieces.push(encodeLiteral(to.slice(end, index)), escaped ?? { capture });
      end = index + written.length;
    } else if (!isText(to, index, written)) {
      const known = [...names].map((name) => (/^\d/.test(name) ? `$${name}` : `:${name}`));
      const hint = known.length > 0 ? `There are ${known.join(', ')}.` : 'The pattern captures nothing.';
      throw patternError(
        TARGET_FIELD,
        index,
        `no capture ${written}`,
        `${hint} For the character itself, write \\${found.charAt(0)}.`,
      );
    }
  }
  return [...pieces, encodeLiteral(to.slice(end))];
}

/** Whether this only looks like a capture, as an encoded byte, "Help:Search", "/:w:/" and "#:~:text" do. */
function isText(to: string, index: number, written: string): boolean {
  if (written.startsWith('%')) return isEncodedByte(to, index) && !builtInTags.has(written.slice(1, -1));
  return (
    written.startsWith(':') &&
    (/[\p{L}\p{N}~]$/u.test(to.slice(Math.max(0, index - 2), index)) || to[index + written.length] === ':')
  );
}

function encodeLiteral(text: string): string {
  return text.replace(/[^!-~]|["<>\\`]/gu, percentEncode);
}

export function percentEncode(character: string): string {
  const encoded = encodeURIComponent(character);
  return encoded === character ? `%${character.charCodeAt(0).toString(16).toUpperCase()}` : encoded;
}
