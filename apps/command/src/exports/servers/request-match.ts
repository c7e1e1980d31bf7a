import { parseUrl } from '@waypost/domain';
import type { CompiledRule } from '@waypost/routing';
import { type Answer, type KeyEntry, type Note, NotExportable, partsOf } from './dialect';
import { fieldRegex, quoteRegex, rawTextRegex } from './pcre';
import { captureIn, forwardsQuery, isCapture, type Piece, type RuleTarget, targetOf } from './rule-target';

/** Text, or the number of a group. */
export type Part = string | number;

/** Without a `target`, the response is only the status. Without either, the server's own site responds. */
export interface Reply {
  status?: number;
  target?: { base: Part[]; query: Part[]; fragment: Part[] };
  forwardQuery?: boolean;
}

/**
 * A link or rule for nginx or Apache. Its regex is matched against three space-separated fields: the path, the path
 * without its outer slashes, and the path with the query. All are raw, so that no capture is ever decoded.
 */
export interface RequestMatch extends Reply {
  regex: string;
}

/** Neither server can refer to a later group. */
const maxGroup = 9;

/** Rejects ".." segments, with which a path that is copied to a target could leave the target's folder. */
const noTraversal = String.raw`(?!\S*?(?i:(?:/|\x5c|%2f|%5c)(?:\.|%2e){2}(?:[\s/;\x5c]|%2f|%5c|%3b)))`;

export function replyOf({ status, url, forwardQuery }: Answer): Reply {
  if (url === undefined) return { status };
  const { base, query, fragment } = partsOf(url);
  const listed = (text: string): Part[] => (text === '' ? [] : [text]);
  return { status, forwardQuery, target: { base: [base], query: listed(query), fragment: listed(fragment) } };
}

export function noteDuplicateParameters({ target, forwardQuery }: Reply, note: Note): void {
  if (forwardQuery && target?.query.length) note("a visitor's parameter is forwarded even if the destination has it");
}

export function matchBelow({ key, anyCase, answer }: KeyEntry): RequestMatch {
  const reply = replyOf(answer);
  const [base] = reply.target?.base ?? [];
  if (answer.forwardPath && typeof base === 'string' && /^[^:]+:\//.test(base))
    reply.target?.base.push(base.endsWith('/') ? '' : '/', 1);
  return { ...reply, regex: `^${noTraversal}(?${anyCase ? 'i' : ''}:/${rawTextRegex(key, anyCase)})/+(\\S*)` };
}

export function matchRule(rule: CompiledRule, site: URL, note: Note): RequestMatch {
  const { action } = rule.settings;
  const groups = new Groups(rule);
  if (action.type === 'gone') return { regex: `^${groups.regex}`, status: 410 };
  if (action.type !== 'redirect') {
    note(`a ${action.type} cannot be carried, so the server's own site answers`);
    return { regex: `^${groups.regex}` };
  }

  const written = targetOf(rule);
  const path = groups.pathOf(written, rule);
  const [query, fragment] = [groups.partsOf(written.query), groups.partsOf(written.fragment)];
  if ([...path, ...query, ...fragment].some((part) => typeof part === 'number' && part > maxGroup)) {
    throw new NotExportable(`its target needs a group past the first ${maxGroup}`);
  }
  if (written.query.some(isCapture)) note("a capture goes into the target's query as it was sent, any & included");
  const forwardQuery = forwardsQuery(rule, note);
  const isOwn = written.origin === '' || parseUrl(written.origin)?.host === site.host;
  const before = written.path.some(isCapture) ? noTraversal : '';
  const after = isOwn ? notOwnTarget(path, query, forwardQuery) : '';
  return {
    regex: `^${before}${groups.regex}${after}`,
    status: action.status,
    target: { base: [written.origin, ...path], query, fragment },
    forwardQuery,
  };
}

/** Waypost skips a rule that would redirect to the very address requested. */
function notOwnTarget(path: Part[], query: Part[], forwardQuery: boolean): string {
  const end = !forwardQuery ? '\\??$' : query.length > 0 ? '(?:&|$)' : '(?:\\?|$)';
  return `(?!${[...path, ...query].map((part) => (typeof part === 'string' ? quoteRegex(part) : backreference(part))).join('')}${end})`;
}

/** Matches the text that a group captured, or the empty string if the group did not participate. */
function backreference(group: number): string {
  return `(?(${group})\\g{${group}})`;
}

/** Builds the regex up to the start of the last field, and numbers its groups. */
class Groups {
  regex: string;
  private readonly numbers: Map<string, number>;
  private count: number;

  constructor({ pattern, settings: { ignoreCase, query } }: CompiledRule) {
    const exact = pattern.kind === 'exact';
    const source = exact
      ? `${rawTextRegex(pattern.path, ignoreCase)}/?(?!\\S)`
      : fieldRegex(pattern.source, ignoreCase);
    const path = `(?>${ignoreCase ? '(?i)' : ''}${source})`;
    this.regex = !exact && pattern.input === 'trimmed' ? `\\S*\\s${path}\\S*\\s` : `${path}\\S*\\s\\S*\\s`;
    this.numbers = new Map(exact ? [] : pattern.groups);
    this.count = exact ? 0 : pattern.regex.groupCount();

    for (const [name, condition] of Object.entries(query)) {
      const capture = captureIn(condition);
      if (capture !== undefined) this.numbers.set(capture, ++this.count);
      const value = capture !== undefined ? '(?:=([^&]*))?' : condition === '' ? '=?' : `=${inQuery(condition)}`;
      this.regex += `(?=[^?]*\\?(?:[^&]*&)*?${inQuery(name)}${value}(?:&|$))`;
    }
  }

  partsOf(pieces: Piece[]): Part[] {
    return pieces.map((piece) => (isCapture(piece) ? (this.numbers.get(piece.capture) ?? '') : piece));
  }

  /** Trims the slashes before a capture that starts the path and, with `trailingSlash`, after one that ends it. */
  pathOf({ path }: RuleTarget, { settings: { trailingSlash } }: CompiledRule): Part[] {
    const parts = this.partsOf(path);
    const last = trailingSlash === null ? -1 : parts.length - (trailingSlash === 'add' ? 2 : 1);
    for (const [index, part] of parts.entries()) {
      const leads = index === 1 && parts[0] === '/';
      if (typeof part === 'number' && (leads || index === last)) parts[index] = this.trim(part, leads, index === last);
    }
    const [before, final] = [parts[last - 1], parts[last]];
    if (trailingSlash === 'add' && typeof final === 'number' && typeof before === 'string' && before.endsWith('/')) {
      // An empty capture needs no further slash.
      this.regex += `(?=(?(${final})(/)))`;
      parts[last + 1] = ++this.count;
    }
    return parts;
  }

  /** Finds a group's text in the last field, and captures it without its outer slashes. */
  private trim(group: number, start: boolean, end: boolean): number {
    const after = ++this.count;
    const inner = `${start ? '/*' : ''}(\\S+?)??${end ? '/?' : ''}`;
    this.regex += `(?=\\S*?(?=${backreference(group)}(\\S*)$)${inner}\\g{${after}}$)`;
    return ++this.count;
  }
}

function inQuery(text: string): string {
  return text
    .split(/([ /])/)
    .map((piece) => (piece === ' ' ? '(?:\\+|%20)' : piece === '/' ? '(?i:/|%2F)' : rawTextRegex(piece)))
    .join('');
}
