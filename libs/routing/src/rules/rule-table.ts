import { DomainError, type RulePosition } from '@waypost/domain';
import { CompiledRule, type RuleRoute } from './compiled-rule';
import { RuleIndex, type Steps } from './rule-index';

/** The rules of one domain. A position without rules has no index, and so costs a request nothing. */
export type RuleSet = Partial<Record<RulePosition, RuleIndex>>;

/**
 * The compiled rules of every domain. Changes are recorded, and `compile` then replaces the whole set of each affected
 * domain. Until then the previous set answers. Calls of `compile` must not overlap.
 */
export class RuleTable {
  /** The error message of each rule that does not compile, by id. A changed tag can cause this. */
  readonly compileErrors = new Map<string, string>();
  readonly tags = new Map<string, string>();
  private readonly routes = new Map<string, RuleRoute>();
  private readonly compiled = new Map<string, Map<string, CompiledRule>>();
  private readonly sets = new Map<string, RuleSet>();
  /** The domain of each rule that has changed since the last `compile`. */
  private changed = new Map<string, string>();

  rulesOf(domain: string): RuleSet | undefined {
    return this.sets.get(domain);
  }

  rule(domain: string, id: string): CompiledRule | undefined {
    return this.compiled.get(domain)?.get(id);
  }

  setRule(id: string, route: RuleRoute | undefined): void {
    const domain = (route ?? this.routes.get(id))?.domain;
    if (domain !== undefined) this.changed.set(id, domain);
    if (route) this.routes.set(id, route);
    else this.routes.delete(id);
  }

  setTag(name: string, pattern: string | undefined): void {
    if (pattern === undefined) this.tags.delete(name);
    else this.tags.set(name, pattern);
    for (const route of this.routes.values()) if (usesTag(route, name)) this.changed.set(route.id, route.domain);
  }

  *compile(): Steps<void> {
    const { changed } = this;
    this.changed = new Map();
    for (const [id, domain] of changed) {
      this.recompile(id, domain);
      yield;
    }
    for (const domain of new Set(changed.values())) this.sets.set(domain, yield* this.withDrafts(domain, new Map()));
  }

  /** A domain's set as it would be if these rules, by id, were added, replaced or (where undefined) taken out. */
  *withDrafts(domain: string, drafts: Map<string, CompiledRule | undefined>): Steps<RuleSet> {
    const stored = [...(this.compiled.get(domain)?.values() ?? [])].filter((rule) => !drafts.has(rule.id));
    const all = [...stored, ...[...drafts.values()].filter((rule) => rule !== undefined)];
    const set: RuleSet = {};
    for (const position of ['top', 'bottom'] as const) {
      const rules = all.filter((rule) => rule.settings.position === position);
      if (rules.length > 0) set[position] = yield* RuleIndex.of(rules, this.sets.get(domain)?.[position]);
    }
    return set;
  }

  private recompile(id: string, domain: string): void {
    const rules = this.compiled.get(domain) ?? new Map<string, CompiledRule>();
    this.compiled.set(domain, rules);
    this.compileErrors.delete(id);
    const route = this.routes.get(id);
    try {
      if (route) rules.set(id, new CompiledRule(route, this.tags));
      else rules.delete(id);
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      rules.delete(id);
      this.compileErrors.set(id, error.message);
    }
  }
}

/** Every name between two % in a structure. It includes names that are no tag yet, since one could be added. */
export function tagsIn({ syntax, pattern }: Pick<RuleRoute, 'syntax' | 'pattern'>): string[] {
  const enclosed = syntax === 'structure' ? pattern.split('%').slice(1, -1) : [];
  return [...new Set(enclosed)].filter((name) => /^[\w-]{1,100}$/.test(name));
}

export function usesTag(rule: Pick<RuleRoute, 'syntax' | 'pattern'>, name: string): boolean {
  return tagsIn(rule).includes(name);
}
