import { foldKey } from '@waypost/domain';
import { RE2JS, RE2Set } from 're2js';
import { decodeParameter } from '../forward';
import type { RequestTarget } from '../visit';
import { byRank, type CompiledRule } from './compiled-rule';
import { ruleLimits } from './limits';
import { ParsedRequest } from './parsed-request';
import { withoutTrailingSlash } from './pattern';
import type { Captures } from './target';

export interface RuleMatch {
  rule: CompiledRule;
  captures: Captures;
}

/** Work that yields often, so that the caller can serve requests in between. */
export type Steps<Result> = Generator<void, Result>;

/** Regexes that one automaton tests in a single pass. A lone rule needs none. */
interface Group {
  rules: CompiledRule[];
  automaton?: RE2Set;
}

/** About 250 ordinary rules. Building an automaton cannot be interrupted, and its cost grows faster than its size. */
const maxGroupInstructions = 8000;
const automatonMemoryBytes = 2 * 1024 * 1024;
const maxFolderDepth = 6;
const rulesPerStep = 500;

/**
 * The rules of one domain and position. Exact paths are looked up in a map. Regexes are grouped by the folder that
 * their literal prefix names, so a request is tested only against those of its own folders, using a few automata.
 */
export class RuleIndex {
  private readonly exact = new Map<string, CompiledRule[]>();
  /** Paths whose rules are also indexed by a query parameter. A site with /?p=123 URLs has thousands of such rules. */
  private readonly pathsWithPairs = new Set<string>();
  /** Paths that match no rule. Most are links, which are requested repeatedly and so run the automata only once. */
  private readonly noMatchCache = new Set<string>();
  private noMatchCacheSize = 0;
  private regexCount = 0;
  private readonly folders = { whole: new Map<string, Group[]>(), trimmed: new Map<string, Group[]>() };

  /** Automata whose rules have not changed are reused from `previous`, along with their cached states. */
  static *of(rules: Iterable<CompiledRule>, previous?: RuleIndex): Steps<RuleIndex> {
    const index = new RuleIndex();
    const byFolder = { whole: new Map<string, CompiledRule[]>(), trimmed: new Map<string, CompiledRule[]>() };
    let count = 0;
    for (const rule of rules) {
      const { pattern } = rule;
      if (pattern.kind === 'exact') index.addExact(pattern.path, rule);
      else add(byFolder[pattern.input], foldersOf(pattern.prefix).at(-1) ?? '', rule);
      if (pattern.kind === 'regex') index.regexCount++;
      if (++count % rulesPerStep === 0) yield;
    }
    for (const input of ['whole', 'trimmed'] as const) {
      for (const [folder, members] of byFolder[input]) {
        for (const [partIndex, part] of split(members).entries()) {
          const earlier = previous?.folders[input].get(folder)?.[partIndex];
          const same = earlier?.rules.length === part.length && earlier.rules.every((rule, at) => rule === part[at]);
          add(index.folders[input], folder, same ? earlier : yield* groupOf(part));
        }
      }
    }
    return index;
  }

  /** Every rule that matches, in the order tried. Captures are computed lazily, as the caller iterates. */
  matches(target: RequestTarget): Iterable<RuleMatch> {
    if (this.noMatchCache.has(target.path)) return none;
    const request = new ParsedRequest(target);
    const candidates = this.candidates(request);
    if (candidates.length > 0) return matching(candidates, request);
    if (!request.whole.some(({ text }) => this.pathsWithPairs.has(exactName(text)))) this.cacheNoMatch(target);
    return none;
  }

  /** The query counts too, because the path is a slice that keeps the whole request line in memory. */
  private cacheNoMatch({ path, query }: RequestTarget): void {
    if (this.regexCount === 0) return;
    this.noMatchCacheSize += path.length + query.length + ruleLimits.noMatchCacheOverhead;
    if (this.noMatchCacheSize <= Math.min(ruleLimits.noMatchCache, this.regexCount * ruleLimits.noMatchCachePerRegex)) {
      this.noMatchCache.add(path);
    } else {
      this.noMatchCache.clear();
      this.noMatchCacheSize = 0;
    }
  }

  private addExact(path: string, rule: CompiledRule): void {
    const folded = foldKey(path);
    // Index the rule by its least common parameter, so ?option=article&id=7 is indexed by the id.
    const shared = (name: string): number => this.exact.get(name)?.length ?? 0;
    const [rarest] = rule.requiredPairs.map((pair) => withPair(folded, ...pair)).sort((a, b) => shared(a) - shared(b));
    if (rarest !== undefined) this.pathsWithPairs.add(folded);
    add(this.exact, rarest ?? folded, rule);
  }

  private candidates(request: ParsedRequest): CompiledRule[] {
    const found = new Set<CompiledRule>();
    for (const { text } of request.whole) {
      const path = exactName(text);
      const names = [path];
      for (const [name, values] of this.pathsWithPairs.has(path) ? request.parameters : []) {
        for (const value of values) names.push(withPair(path, name, decodeParameter(value)));
      }
      for (const name of names) for (const rule of this.exact.get(name) ?? []) found.add(rule);
    }
    for (const input of ['whole', 'trimmed'] as const) {
      const folders = this.folders[input];
      for (const { text } of folders.size > 0 ? request[input] : []) {
        for (const folder of foldersOf(text)) {
          for (const group of folders.get(folder) ?? []) collect(group, text, found);
        }
      }
    }
    return [...found].sort(byRank);
  }
}

const none: readonly RuleMatch[] = [];

function* matching(candidates: CompiledRule[], request: ParsedRequest): Generator<RuleMatch> {
  for (const rule of candidates) {
    const captures = rule.match(request);
    if (captures) yield { rule, captures };
  }
}

function exactName(path: string): string {
  return foldKey(withoutTrailingSlash(path));
}

function withPair(path: string, name: string, value: string): string {
  return `${path}?${name}=${value}`;
}

function collect({ rules, automaton }: Group, text: string, found: Set<CompiledRule>): void {
  for (const member of automaton ? automaton.match(text) : [0]) {
    const rule = rules[member];
    if (rule) found.add(rule);
  }
}

/** "a/b/c" lies in "", "a/" and "a/b/". */
function foldersOf(text: string): string[] {
  const folded = foldKey(text);
  const folders = [''];
  for (
    let slash = folded.indexOf('/');
    slash >= 0 && folders.length <= maxFolderDepth;
    slash = folded.indexOf('/', slash + 1)
  ) {
    folders.push(folded.slice(0, slash + 1));
  }
  return folders;
}

function split(rules: CompiledRule[]): CompiledRule[][] {
  const parts: CompiledRule[][] = [];
  let size = Infinity;
  for (const rule of rules) {
    const own = rule.pattern.kind === 'regex' ? rule.pattern.regex.programSize() : 0;
    if (size + own > maxGroupInstructions) {
      parts.push([]);
      size = 0;
    }
    parts.at(-1)?.push(rule);
    size += own;
  }
  return parts;
}

function* groupOf(rules: CompiledRule[]): Steps<Group> {
  if (rules.length === 1) return { rules };
  const automaton = new RE2Set(RE2Set.ANCHOR_START, RE2JS.DOTALL, automatonMemoryBytes);
  for (const { pattern, settings } of rules) {
    if (pattern.kind === 'regex') automaton.add(`${settings.ignoreCase ? '(?i)' : ''}${pattern.source}`);
    yield;
  }
  automaton.compile();
  return { rules, automaton };
}

function add<T>(lists: Map<string, T[]>, name: string, item: T): void {
  const list = lists.get(name);
  if (list) list.push(item);
  else lists.set(name, [item]);
}
