import { parseUrl, type RuleSettings } from '@waypost/domain';
import { isParentSegment } from '../forward';
import { SUFFIX, withoutTrailingSlash } from './pattern';
import { percentEncode, type Piece, piecesOf, TARGET_FIELD as FIELD } from './placeholders';
import { patternError } from './regex';

/** By number and by name, each percent-encoded as it was sent. */
export type Captures = ReadonlyMap<string, string>;

const unsafeInPath = /%(?![\da-f]{2})|[^!-~]|["#<>?\\`]/giu;
/** As in a query, but slashes stay, for apps that route by the fragment. */
const unsafeInFragment = /%(?![\da-f]{2})|[^\w.~%/-]/giu;
const unsafeInQuery = /%(?![\da-f]{2})|[^\w.~%-]/giu;

/** A rule's `to`, split so that each capture belongs to one part of the URL and is encoded for that part. */
export class Target {
  /** The scheme and host, which no capture can touch. Empty for a path on the same host. */
  readonly origin: string;
  private readonly path: Piece[] = [];
  /** These two include their leading "?" or "#". */
  private readonly query: Piece[] = [];
  private readonly fragment: Piece[] = [];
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
    let part = this.origin.endsWith(':') ? this.query : this.path;
    for (const piece of piecesOf(to, written.length, names).flatMap((one): Piece[] =>
      typeof one === 'string' ? one.split(/(?=[?#])/) : [one],
    )) {
      const mark = typeof piece === 'string' ? piece.charAt(0) : '';
      if (mark === '#') part = this.fragment;
      else if (mark === '?' && part === this.path) part = this.query;
      part.push(piece);
    }
    if (leavesFolder(fill(this.path, () => 'x'))) {
      throw patternError(FIELD, Math.max(0, to.indexOf('..')), 'a ".." segment', 'Write the path out in full.');
    }
    const placesSuffix = [...this.path, ...this.query, ...this.fragment].some(
      (piece) => typeof piece !== 'string' && piece.capture === SUFFIX,
    );
    this.appendsSuffix = !placesSuffix && rule.suffixes.length + rule.endpoints.length > 0;
  }

  /** The URL or path, or undefined if a capture would lead out of the target's folder. */
  expand(captures: Captures): string | undefined {
    const encoded = (unsafe: RegExp) => (name: string) => (captures.get(name) ?? '').replace(unsafe, percentEncode);
    const tail = fill(this.query, encoded(unsafeInQuery)) + fill(this.fragment, encoded(unsafeInFragment));
    if (this.origin.endsWith(':')) return this.origin + tail;

    let path = fill(this.path, encoded(unsafeInPath));
    const suffix = this.appendsSuffix ? encoded(unsafeInPath)(SUFFIX) : '';
    if (suffix) path = withoutTrailingSlash(path) + suffix + (path.endsWith('/') ? '/' : '');
    if (this.rule.trailingSlash) path = withoutTrailingSlash(path) + (this.rule.trailingSlash === 'add' ? '/' : '');
    // Keep exactly one leading slash, because two would make the first segment a host.
    path = `/${path.replace(/^\/+/, '')}`;
    return leavesFolder(path) ? undefined : this.origin + path + tail;
  }
}

function originIn(to: string, action: RuleSettings['action']['type']): string {
  const fail = (offset: number, cause: string, hint: string): never => {
    throw patternError(FIELD, offset, cause, hint);
  };
  const asPathOrUrl = 'Write a path such as /new, or a URL such as https://example.com/new.';
  const [, scheme, authority] = /^([a-z][a-z\d+.-]*:)(?:\/\/([^/?#]*))?/i.exec(to) ?? [];
  if (to.startsWith('//')) fail(0, 'a host without a scheme', asPathOrUrl);
  if (action === 'rewrite') {
    return authority === undefined ? '' : fail(0, 'a host', "A rewrite serves a path from the domain's origin.");
  }
  if (scheme === undefined) return /^[/$%:]/.test(to) ? '' : fail(0, 'neither a path nor a URL', asPathOrUrl);
  if (authority === undefined) return /^https?:/i.test(scheme) ? fail(scheme.length, 'no host', asPathOrUrl) : scheme;

  // In "https://example.com$1" the capture begins the path.
  const host = authority.replace(/(?:\$\d+|\$matches\[\d+\]|:splat)+$/, '');
  const wildcard = host.search(/[$%*]|:[a-z_]\w*(?![^[]*\])(?!.*@)|\.$|^$/i);
  if (wildcard >= 0)
    fail(scheme.length + 2 + wildcard, 'a capture or a gap in the host', 'A capture never chooses the host.');
  return `${scheme}//${host}`;
}

function fill(pieces: Piece[], valueOf: (name: string) => string): string {
  let text = '';
  for (const piece of pieces) text += typeof piece === 'string' ? piece : valueOf(piece.capture);
  return text;
}

export function leavesFolder(path: string): boolean {
  return /[.%]/.test(path) && path.split('/').some(isParentSegment);
}
