import { foldKey } from '@waypost/domain';
import { RE2JS, RE2Set } from 're2js';
import { decodeParameter } from '../forward';
import type { RequestTarget } from '../visit';
import { byRank, type CompiledRule } from './compiled-rule';
import { withoutTrailingSlash } from './pattern';
import { RequestForms } from './request-forms';
import type { Captures } from './target';

export interface RuleMatch {
  rule: CompiledRule;
  captures: Captures;
}

/** Work that pauses often, so that whoever drives it can let requests through. */
export type Steps<Result> = Generator<void, Result>;

/** Regexes that one automaton tests in a single pass. A lone rule needs none. */
interface Group {
  rules: CompiledRule[];
  automaton?: RE2Set;
}

/** In RE2 instructions, about 250 ordinary rules. Building an automaton cannot pause, and its cost is not linear. */
const largestGroup = 8000;
const automatonMemory = 2 * 1024 * 1024;
const deepestFolder = 6;
const rulesPerStep = 500;
/** In characters of requests, for each regex of an index, and at most. Each request counts for 40 more. */
const memoSize = { perRegex: 2000, most: 1_000_000, overhead: 40 };

/**
 * The rules of one domain and position. Exact paths are looked up in a map. Regexes are filed under the folder that they
 * spell out at their start, so that a request meets only those of its own folders, and those in a few automata.
 */
export class RuleIndex {
  private readonly exact = new Map<string, CompiledRule[]>();
  /** The paths that have rules filed under a parameter too, as a site with /?p=123 addresses has by the thousand. */
  private readonly pathsWithPairs = new Set<string>();
  /** Paths that no rule can match. Most are links, which come again and again and so pay for the automata once. */
  private readonly passed = new Set<string>();
  private passedSize = 0;
  private regexes = 0;
  private readonly folders = { whole: new Map<string, Group[]>(), trimmed: new Map<string, Group[]>() };

  /** Automata whose rules have not changed are taken over from `previous`, with all that they have learnt. */
  static *of(rules: Iterable<CompiledRule>, previous?: RuleIndex): Steps<RuleIndex> {
    const index = new RuleIndex();
    const filed = { whole: new Map<string, CompiledRule[]>(), trimmed: new Map<string, CompiledRule[]>() };
    let count = 0;
    for (const rule of rules) {
      const { pattern } = rule;
      if (pattern.kind === 'exact') index.addExact(pattern.path, rule);
      else add(filed[pattern.sees], foldersOf(pattern.prefix).at(-1) ?? '', rule);
      if (pattern.kind === 'regex') index.regexes++;
      if (++count % rulesPerStep === 0) yield;
    }
    for (const sees of ['whole', 'trimmed'] as const) {
      for (const [folder, members] of filed[sees]) {
        for (const [place, part] of split(members).entries()) {
          const earlier = previous?.folders[sees].get(folder)?.[place];
          const same = earlier?.rules.length === part.length && earlier.rules.every((rule, at) => rule === part[at]);
          add(index.folders[sees], folder, same ? earlier : yield* groupOf(part));
        }
      }
    }
    return index;
  }

  /** Every rule that matches, in the order tried. Captures are worked out only as far as the caller reads. */
  matches(target: RequestTarget): Iterable<RuleMatch> {
    if (this.passed.has(target.path)) return none;
    const forms = new RequestForms(target);
    const candidates = this.candidates(forms);
    if (candidates.length > 0) return matching(candidates, forms);
    if (!forms.whole.some(({ text }) => this.pathsWithPairs.has(exactName(text)))) this.remember(target);
    return none;
  }

  /** The query counts too, because the path is a slice that keeps the whole request line in memory. */
  private remember({ path, query }: RequestTarget): void {
    if (this.regexes === 0) return;
    this.passedSize += path.length + query.length + memoSize.overhead;
    if (this.passedSize <= Math.min(memoSize.most, this.regexes * memoSize.perRegex)) {
      this.passed.add(path);
    } else {
      this.passed.clear();
      this.passedSize = 0;
    }
  }

  private addExact(path: string, rule: CompiledRule): void {
    const folded = foldKey(path);
    // Under the rarest of its pairs: ?option=article&id=7 goes under the id.
    const shared = (name: string): number => this.exact.get(name)?.length ?? 0;
    const [rarest] = rule.requiredPairs.map((pair) => withPair(folded, ...pair)).sort((a, b) => shared(a) - shared(b));
    if (rarest !== undefined) this.pathsWithPairs.add(folded);
    add(this.exact, rarest ?? folded, rule);
  }

  private candidates(forms: RequestForms): CompiledRule[] {
    const found = new Set<CompiledRule>();
    for (const { text } of forms.whole) {
      const path = exactName(text);
      const names = [path];
      for (const [name, values] of this.pathsWithPairs.has(path) ? forms.parameters : []) {
        for (const value of values) names.push(withPair(path, name, decodeParameter(value)));
      }
      for (const name of names) for (const rule of this.exact.get(name) ?? []) found.add(rule);
    }
    for (const sees of ['whole', 'trimmed'] as const) {
      const folders = this.folders[sees];
      for (const { text } of folders.size > 0 ? forms[sees] : []) {
        for (const folder of foldersOf(text)) {
          for (const group of folders.get(folder) ?? []) collect(group, text, found);
        }
      }
    }
    return [...found].sort(byRank);
  }
}

const none: readonly RuleMatch[] = [];

function* matching(candidates: CompiledRule[], forms: RequestForms): Generator<RuleMatch> {
  for (const rule of candidates) {
    const captures = rule.match(forms);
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
    slash >= 0 && folders.length <= deepestFolder;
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
    if (size + own > largestGroup) {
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
  const automaton = new RE2Set(RE2Set.ANCHOR_START, RE2JS.DOTALL, automatonMemory);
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
