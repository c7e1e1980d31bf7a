import { defaultRuleSettings, differences, foldKey, type Rule, type RuleSettings } from '@waypost/domain';
import { decodeParameter, parameterName } from '../forward';
import type { RequestTarget } from '../visit';
import { ParsedRequest } from './parsed-request';
import { compilePattern, type Pattern, type Tags, withoutTrailingSlash } from './pattern';
import { type Captures, Target } from './target';

/** What the redirect app needs to know about a rule. Settings at their default are omitted. */
export type RuleRoute = Pick<Rule, 'id' | 'domain' | 'rank'> &
  Pick<RuleSettings, 'syntax' | 'pattern' | 'action'> &
  Partial<RuleSettings>;

/** Returns undefined for a rule that is deleted or disabled. */
export function ruleRoute({ id, domain, rank, deleted, settings }: Rule): RuleRoute | undefined {
  if (deleted || settings.disabled) return undefined;
  const { syntax, pattern, action, notes, ...rest } = settings;
  return { id, domain, rank, syntax, pattern, action, ...differences(defaultRuleSettings, rest) };
}

const queryCapture = /^:[a-z_]\w*$/i;

export class CompiledRule {
  readonly id: string;
  readonly rank: string;
  readonly settings: RuleSettings;
  readonly pattern: Pattern;
  private readonly conditions: [string, string][];
  private compiledTarget: Target | undefined;

  /** Throws a DomainError that says what is wrong with the pattern. */
  constructor({ id, domain, rank, ...settings }: RuleRoute, tags: Tags) {
    this.id = id;
    this.rank = rank;
    this.settings = Object.assign({}, defaultRuleSettings, settings);
    this.conditions = Object.entries(this.settings.query);
    this.pattern = compilePattern(this.settings, tags);
  }

  /** Compiled lazily, because most rules of a large table never match. Throws a DomainError for an invalid `to`. */
  get target(): Target | undefined {
    const { action } = this.settings;
    if (this.compiledTarget || !('to' in action)) return this.compiledTarget;
    return (this.compiledTarget = new Target(action.to, this.captureNames, this.settings));
  }

  get captureNames(): Set<string> {
    const inPath = this.pattern.kind === 'regex' ? this.pattern.groups.keys() : [];
    const inQuery = this.conditions.flatMap(([, value]) => (queryCapture.test(value) ? value.slice(1) : []));
    return new Set([...inPath, ...inQuery]);
  }

  /** The parameters and values that every matching request has. */
  get requiredPairs(): [string, string][] {
    return this.conditions.filter(([, value]) => !queryCapture.test(value));
  }

  matches(target: RequestTarget): boolean {
    return this.match(new ParsedRequest(target)) !== undefined;
  }

  match(request: ParsedRequest): Captures | undefined {
    const isSatisfied = ([name, wanted]: [string, string]): boolean =>
      request.parameters.get(name)?.some((value) => queryCapture.test(wanted) || decodeParameter(value) === wanted) ??
      false;
    const captures = this.conditions.every(isSatisfied) ? this.matchPath(request) : undefined;
    for (const [name, wanted] of captures ? this.conditions : []) {
      if (queryCapture.test(wanted))
        captures?.set(wanted.slice(1), request.parameters.get(name)?.[0]?.replaceAll('+', '%20') ?? '');
    }
    return captures;
  }

  /** The part of the visitor's query that is forwarded to the target, encoded as it was sent. */
  forwarded(query: string): string {
    const { forwardQuery, allowQuery, query: conditions } = this.settings;
    if (!forwardQuery || query === '') return '';
    const isForwarded = (name: string): boolean =>
      allowQuery ? allowQuery.includes(name) : !Object.hasOwn(conditions, name);
    return query
      .split('&')
      .filter((pair) => isForwarded(parameterName(pair)))
      .join('&');
  }

  private matchPath(path: ParsedRequest): Map<string, string> | undefined {
    const { pattern } = this;
    if (pattern.kind === 'exact') {
      const normalize = this.settings.ignoreCase ? foldKey : (text: string): string => text;
      return path.whole.some(({ text }) => normalize(withoutTrailingSlash(text)) === normalize(pattern.path))
        ? new Map()
        : undefined;
    }
    let captures: Map<string, string> | undefined;
    for (const variant of path[pattern.input]) {
      const matcher = pattern.regex.matcher(variant.text);
      if (!matcher.lookingAt()) continue;
      captures = new Map();
      let splits = false;
      for (const [name, group] of pattern.groups) {
        const [start, end] = [matcher.start(group), matcher.end(group)];
        captures.set(name, start < 0 ? '' : variant.rawSlice(start, end));
        splits ||= start < end && (variant.splitsCharacter(start) || variant.splitsCharacter(end));
      }
      // Half of an encoded character would be encoded again, so a match on the decoded path is better.
      if (!splits) break;
    }
    return captures;
  }
}

export function byRank(a: Pick<Rule, 'id' | 'rank'>, b: Pick<Rule, 'id' | 'rank'>): number {
  return (a.rank === b.rank ? a.id < b.id : a.rank < b.rank) ? -1 : 1;
}
