import { RE2JS } from 're2js';
import { NotExportable } from './dialect';

export function quoteRegex(text: string): string {
  return text.replace(/[\\^$.|?*+()[\]{}]/g, '\\$&');
}

function encodedBytes(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** Matches a text in a raw request, where anything but letters, digits and `_./-` may be percent-encoded. */
export function rawTextRegex(text: string, ignoreCase = false): string {
  return Array.from(text, (character) => {
    if (/[\w./-]/.test(character)) return quoteRegex(character);
    const cases = new Set(ignoreCase ? [character, character.toLowerCase(), character.toUpperCase()] : [character]);
    const plain = /[!$-&(-,:-=@~]|['>[\]^`{|}]/.test(character) ? [quoteRegex(character)] : [];
    return `(?i:${[...plain, ...[...cases].map(encodedBytes)].join('|')})`;
  }).join('');
}

const token =
  /\\Q(?<quoted>.*?)(?:\\E|$)|(?<named>\(\?P?<\w+>)|(?<syntax>\(\?[a-zA-Z-]*[:)]|\{\d+(?:,\d*)?\}|\\[bBdwS]|[()|*+?])|(?<set>\[\^?\]?(?:\[:\^?[a-z]+:\]|\\.|[^\]\\])*\]|\\[DWs])|\\(?<escaped>.)|./gsu;

const anchors: Partial<Record<string, string>> = {
  '^': '(?<!\\S)',
  '\\A': '(?<!\\S)',
  $: '(?!\\S)',
  '\\z': '(?!\\S)',
  '.': '\\S',
  '[^/]': '[^/\\s]',
};

/**
 * Converts an RE2 regex to a PCRE one that matches within one field of a space-separated subject. Groups keep their
 * numbers but lose their names, because nginx would turn the names into variables.
 */
export function fieldRegex(source: string, ignoreCase: boolean): string {
  let result = '';
  for (const { 0: found, groups = {} } of source.matchAll(token)) {
    const { quoted, named, syntax, set, escaped } = groups as Partial<Record<string, string>>;
    const known = anchors[found] ?? syntax ?? (named && '(');
    if (known !== undefined) result += known;
    else if (set !== undefined) result += setOf(set);
    else if (escaped !== undefined && /[a-z\d]/i.test(escaped)) throw new NotExportable(`its pattern holds ${found}`);
    else result += rawTextRegex(quoted ?? escaped ?? found, ignoreCase);
  }
  return result;
}

function setOf(set: string): string {
  // PCRE also reads a hyphen after a class such as \w as a range, and refuses it.
  if (/[^ -~]|\\[^dDwWsS\W]|^\[([:.=]).*\1\]$/.test(set)) {
    throw new NotExportable(`the set ${set} in its pattern cannot be matched against an encoded path`);
  }
  const escaped = set.replace(/(\\[dDwWsS]|:\])-(?!\])|\\./g, (all, before?: string) =>
    before ? `${before}\\-` : all,
  );
  const safe = escaped.replace(/\\?[ "$]|\\./g, (all) =>
    /[ "$]$/.test(all) ? `\\x${encodedBytes(all.slice(-1)).slice(1)}` : all,
  );
  return RE2JS.matches(set, ' ') ? `(?:(?!\\s)${safe})` : safe;
}
