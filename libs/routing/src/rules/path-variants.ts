import { percentDecode } from '../visit';

/** One form of the path that patterns are matched against: raw or percent-decoded. */
export interface PathVariant {
  text: string;
  /** The part of the path, as it was sent, that lies between two offsets of `text`. */
  rawSlice: (start: number, end: number) => string;
  /** Whether an offset of `text` lies within a percent-encoded character. */
  splitsCharacter: (offset: number) => boolean;
}

const never = (): boolean => false;

const encodedCharacter =
  /%[0-7][\da-f]|%[cd][\da-f]%[89ab][\da-f]|%e[\da-f](?:%[89ab][\da-f]){2}|%f[0-4](?:%[89ab][\da-f]){3}|./gis;

/** The raw path, and the decoded one if it differs. Captures are cut from the raw path, so none is encoded twice. */
export function pathVariants(path: string): PathVariant[] {
  const raw: PathVariant = { text: path, rawSlice: (start, end) => path.slice(start, end), splitsCharacter: never };
  if (!path.includes('%')) return [raw];

  let text = '';
  const offsets: number[] = [];
  for (const { 0: piece, index } of path.matchAll(encodedCharacter)) {
    const character = percentDecode(piece) ?? piece;
    text += character;
    for (let unit = 0; unit < character.length; unit++) offsets.push(character === piece ? index + unit : index);
  }
  offsets.push(path.length);
  if (text === path) return [raw];
  return [
    { text: path, rawSlice: raw.rawSlice, splitsCharacter: (offset) => !offsets.includes(offset) },
    { text, rawSlice: (start, end) => path.slice(offsets[start], offsets[end]), splitsCharacter: never },
  ];
}

/** Decodes what can be decoded, and leaves the rest. */
export function decodeLoosely(text: string): string {
  return text.includes('%') ? text.replace(encodedCharacter, (piece) => percentDecode(piece) ?? piece) : text;
}
