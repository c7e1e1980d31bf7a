import { builtInTags, parseUrl, type RuleSettings } from '@waypost/domain';
import { climbs } from '../forward';
import { looksEncoded, SUFFIX, withoutTrailingSlash } from './pattern';
import { patternRefusal } from './regex';

/** By number and by name, each percent-encoded as it was sent. */
export type Captures = ReadonlyMap<string, string>;

type Piece = string | { capture: string };

const FIELD = 'action.to';
const placeholder = /\$matches\[(\d+)\]|\$(\d\d?)|%(?=([a-z_][\w-]*)%)|:([a-z_]\w*)/gi;
const unsafeInPath = /%(?![\da-f]{2})|[^!-~]|["#<>?\\`]/giu;
const unsafeInQuery = /%(?![\da-f]{2})|[^\w.~%-]/giu;

/** A rule's `to`, cut so that each capture lands in one part of the URL and is encoded for that part. */
export class Target {
  /** The scheme and host, which no capture can touch. Empty for a path on the same host. */
  readonly origin: string;
  private readonly path: Piece[] = [];
  /** From the "?" or "#" on. */
  private readonly tail: Piece[] = [];
  private readonly appendsSuffix: boolean;

  /** `names` are the captures that exist. */
  constructor(
    to: string,
    names: ReadonlySet<string>,
    private readonly rule: Pick<RuleSettings, 'action' | 'trailingSlash' | 'suffixes' | 'endpoints'>,
  ) {
    const written = originIn(to, rule.action.type);
    this.origin = written && (parseUrl(written)?.href.replace(/\/$/, '') ?? written);
    // An address such as mailto: has no path: all of it is treated like a query.
    let part = this.origin.endsWith(':') ? this.tail : this.path;
    for (const piece of piecesOf(to, written.length, names)) {
      const cut = typeof piece === 'string' && part === this.path ? piece.search(/[?#]/) : -1;
      if (typeof piece === 'string' && cut >= 0) {
        part.push(piece.slice(0, cut));
        (part = this.tail).push(piece.slice(cut));
      } else part.push(piece);
    }
    if (leavesFolder(fill(this.path, () => 'x'))) {
      throw patternRefusal(FIELD, Math.max(0, to.indexOf('..')), 'a ".." segment', 'Write the path out in full.');
    }
    const placesSuffix = [...this.path, ...this.tail].some(
      (piece) => typeof piece !== 'string' && piece.capture === SUFFIX,
    );
    this.appendsSuffix = !placesSuffix && rule.suffixes.length + rule.endpoints.length > 0;
  }

  /** The URL or path, or undefined if a capture would lead out of the target's folder. */
  expand(captures: Captures): string | undefined {
    const encoded = (unsafe: RegExp) => (name: string) => (captures.get(name) ?? '').replace(unsafe, percentEncode);
    const tail = fill(this.tail, encoded(unsafeInQuery));
    if (this.origin.endsWith(':')) return this.origin + tail;

    let path = fill(this.path, encoded(unsafeInPath));
    const suffix = this.appendsSuffix ? encoded(unsafeInPath)(SUFFIX) : '';
    if (suffix) path = withoutTrailingSlash(path) + suffix + (path.endsWith('/') ? '/' : '');
    if (this.rule.trailingSlash) path = withoutTrailingSlash(path) + (this.rule.trailingSlash === 'add' ? '/' : '');
    // Exactly one slash in front: two would make the first segment a host.
    path = `/${path.replace(/^\/+/, '')}`;
    return leavesFolder(path) ? undefined : this.origin + path + tail;
  }
}

function originIn(to: string, action: RuleSettings['action']['type']): string {
  const refuse = (offset: number, cause: string, hint: string): never => {
    throw patternRefusal(FIELD, offset, cause, hint);
  };
  const asPathOrUrl = 'Write a path such as /new, or a URL such as https://example.com/new.';
  const [, scheme, authority] = /^([a-z][a-z\d+.-]*:)(?:\/\/([^/?#]*))?/i.exec(to) ?? [];
  if (to.startsWith('//')) refuse(0, 'a host without a scheme', asPathOrUrl);
  if (action === 'rewrite') {
    return authority === undefined ? '' : refuse(0, 'a host', "A rewrite serves a path from the domain's origin.");
  }
  if (scheme === undefined) return /^[/$%:]/.test(to) ? '' : refuse(0, 'neither a path nor a URL', asPathOrUrl);
  if (authority === undefined) return /^https?:/i.test(scheme) ? refuse(scheme.length, 'no host', asPathOrUrl) : scheme;

  // In "https://example.com$1" the capture begins the path.
  const host = authority.replace(/(?:\$\d+|\$matches\[\d+\]|:splat)+$/, '');
  const wildcard = host.search(/[$%*]|:[a-z_]\w*(?![^[]*\])(?!.*@)|\.$|^$/i);
  if (wildcard >= 0)
    refuse(scheme.length + 2 + wildcard, 'a capture or a gap in the host', 'A capture never chooses the host.');
  return `${scheme}//${host}`;
}

function piecesOf(to: string, from: number, names: ReadonlySet<string>): Piece[] {
  const pieces: Piece[] = [];
  let end = from;
  for (const { 0: token, 1: indexed, 2: digits, 3: tag, 4: word, index } of to.matchAll(placeholder)) {
    if (index < end) continue;
    // "$10" is the first capture and a zero, unless there is a tenth.
    const number = digits !== undefined && !names.has(digits) ? digits.slice(0, 1) : digits;
    const capture = indexed ?? number ?? tag ?? word ?? '';
    const length = tag !== undefined ? tag.length + 2 : number !== undefined ? number.length + 1 : token.length;
    if (names.has(capture)) {
      pieces.push(encodeLiteral(to.slice(end, index)), { capture });
      end = index + length;
      continue;
    }
    const isText =
      tag !== undefined
        ? looksEncoded(tag) && !builtInTags.has(tag)
        : word !== undefined && /[\p{L}\p{N}]$/u.test(to.slice(0, index));
    if (isText) continue;
    const known = [...names].map((name) => (/^\d/.test(name) ? `$${name}` : `:${name}`));
    const hint = known.length > 0 ? `There are ${known.join(', ')}.` : 'The pattern captures nothing.';
    throw patternRefusal(
      FIELD,
      index,
      `no capture ${to.slice(index, index + length)}`,
      `${hint} For the character itself, write ${percentEncode(token.charAt(0))}.`,
    );
  }
  return [...pieces, encodeLiteral(to.slice(end))];
}

function fill(pieces: Piece[], valueOf: (name: string) => string): string {
  let text = '';
  for (const piece of pieces) text += typeof piece === 'string' ? piece : valueOf(piece.capture);
  return text;
}

export function leavesFolder(path: string): boolean {
  return /[.%]/.test(path) && path.split('/').some(climbs);
}

function encodeLiteral(text: string): string {
  return text.replace(/[^!-~]|["<>\\`]/gu, percentEncode);
}

function percentEncode(character: string): string {
  const encoded = encodeURIComponent(character);
  return encoded === character ? `%${character.charCodeAt(0).toString(16).toUpperCase()}` : encoded;
}
