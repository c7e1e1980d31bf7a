import { builtInTags, DomainError, type RuleSettings } from '@waypost/domain';
import { RE2JS } from 're2js';
import { decodeLoosely } from './path-variants';
import { compileRegex, literalPrefix, patternError } from './regex';

export type Tags = ReadonlyMap<string, string>;
type PatternSettings = Pick<RuleSettings, 'syntax' | 'pattern' | 'ignoreCase' | 'suffixes' | 'endpoints'>;

/** Each of the three syntaxes compiles to one of these two. */
export type Pattern = ExactPattern | RegexPattern;

export interface ExactPattern {
  kind: 'exact';
  /** Decoded, without a trailing slash. */
  path: string;
}

export interface RegexPattern {
  kind: 'regex';
  source: string;
  regex: RE2JS;
  /** The text that every match begins with, ignoring case. */
  prefix: string;
  /** Whether the regex is matched against the whole path, or the path without its outer slashes. */
  input: 'whole' | 'trimmed';
  /** The group of each capture, by its number and by its name. */
  groups: Map<string, number>;
}

/** The capture that holds a structure's suffix or endpoint. */
export const SUFFIX = 'suffix';

const suffixSources: Record<RuleSettings['suffixes'][number], string> = {
  page: '/page/[0-9]+',
  feed: '/feed(?:/(?:feed|rdf|rss|rss2|atom))?',
  embed: '/embed',
  'comment-page': '/comment-page-[0-9]+',
};

interface Wildcard {
  name: string;
  source: string;
}

export function compilePattern(settings: PatternSettings, tags: Tags): Pattern {
  const field = (['suffixes', 'endpoints'] as const).find((name) => settings[name].length > 0);
  if (field && settings.syntax !== 'structure')
    throw DomainError.invalid(field, 'only the syntax "structure" has them');
  return settings.syntax === 'regex' ? fromRegex(settings) : fromPieces(settings, piecesOf(settings, tags));
}

/** Rejects a regex that cannot be used as a rewrite tag. */
export function checkTagPattern(pattern: string): void {
  const named = Object.keys(compileRegex(pattern).namedGroups()).length > 0;
  if (named) throw patternError('pattern', pattern.search(/\(\?P?</), 'a named group', 'The tag itself is the name.');
  const anchor = /^\^|(?<!\\)\$$/.exec(pattern);
  if (anchor) throw patternError('pattern', anchor.index, 'an anchor', 'A tag stands inside a path: leave it out.');
  compileRegex(`(${pattern})`);
}

export function withoutTrailingSlash(path: string): string {
  return path.endsWith('/') ? path.slice(0, -1) : path;
}

function fromRegex({ pattern: source, ignoreCase }: PatternSettings): RegexPattern {
  const regex = compileRegex(source, ignoreCase);
  const numbered = Array.from({ length: regex.groupCount() }, (_, index) => [String(index + 1), index + 1] as const);
  const groups = new Map([...numbered, ...Object.entries(regex.namedGroups())]);
  const input = /^(?:\(\?[a-z]+\))?\^?\\?\//i.test(source) ? 'whole' : 'trimmed';
  return { kind: 'regex', source, regex, groups, prefix: literalPrefix(source), input };
}

function piecesOf({ syntax, pattern }: PatternSettings, tags: Tags): (string | Wildcard)[] {
  const pieces: (string | Wildcard)[] = [];
  let end = 0;
  const wildcards = syntax === 'path' ? /\*+|(?<![\p{L}\p{N}]):([a-z_]\w*)/giu : /%(?=([a-z_][\w-]*)%)/gi;
  for (const { 0: token, 1: name, index } of pattern.matchAll(wildcards)) {
    if (index < end) continue;
    const wildcard = syntax === 'path' ? pathWildcard(name) : tagWildcard(name ?? '', pattern, index, tags);
    if (!wildcard) continue;
    pieces.push(pattern.slice(end, index), wildcard);
    end = index + (syntax === 'path' ? token.length : wildcard.name.length + 2);
  }
  pieces.push(withoutTrailingSlash(pattern.slice(end)));
  if (!pattern.startsWith('/') && pattern !== '') pieces.unshift('/');
  return pieces.map((piece) => (typeof piece === 'string' ? decodeLoosely(piece) : piece));
}

function pathWildcard(name: string | undefined): Wildcard {
  return name === undefined ? { name: 'splat', source: '.*' } : { name, source: '[^/]+' };
}

function tagWildcard(name: string, pattern: string, offset: number, tags: Tags): Wildcard | undefined {
  const source = builtInTags.get(name) ?? tags.get(name);
  if (source !== undefined) return { name, source };
  if (isEncodedByte(pattern, offset)) return undefined;
  throw patternError(
    'pattern',
    offset,
    `unknown tag %${name}%`,
    'GET /v1/rewrite-tags lists the tags, and POST adds one.',
  );
}

/**
 * Distinguishes percent-encoded bytes, such as the "%C3%" and "%A9t%" in "%C3%A9t%C3%A9", from a tag such as
 * "%address%", which continues no UTF-8 sequence.
 */
export function isEncodedByte(text: string, offset: number): boolean {
  const continues = /^%[c-f89ab][\da-f]%[ab][\da-f]/i.test(text.slice(Math.max(0, offset - 3))) && offset >= 3;
  return continues || /^%[\da-f]{2}%/i.test(text.slice(offset));
}

function fromPieces({ ignoreCase, suffixes, endpoints }: PatternSettings, pieces: (string | Wildcard)[]): Pattern {
  const extras = [
    ...suffixes.map((name) => suffixSources[name]),
    ...endpoints.map((name) => `/${RE2JS.quote(name)}(?:/.+?)?`),
  ];
  if (extras.length === 0 && pieces.every((piece) => typeof piece === 'string'))
    return { kind: 'exact', path: pieces.join('') };

  const groups = new Map<string, number>();
  let [source, group, number] = ['', 1, 1];
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      source += RE2JS.quote(piece);
      continue;
    }
    source += `(${piece.source})`;
    groups.set(String(number++), group);
    if (!groups.has(piece.name)) groups.set(piece.name, group);
    // Groups inside a tag's pattern are not numbered as captures.
    group += 1 + (piece.source.includes('(') ? compileRegex(piece.source).groupCount() : 0);
  }
  if (extras.length > 0) {
    source += `(${extras.join('|')})?`;
    groups.set(SUFFIX, group);
  }
  // "/old/*" covers "/old" too.
  source = `${source.replace(/\/\(\.\*\)$/, '(?:/(.*))?')}/?$`;
  const regex = compileRegex(source, ignoreCase);
  return { kind: 'regex', source, regex, groups, prefix: literalPrefix(source), input: 'whole' };
}
