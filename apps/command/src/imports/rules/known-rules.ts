import { yieldIfDue } from '@waypost/concurrency';
import { type Rule, type RuleSettings, sameValue } from '@waypost/domain';

type DomainRule = Pick<Rule, 'domain' | 'settings'>;

/** Indexes rules by what they match, so that an import adds none twice. */
export class KnownRules {
  private readonly byMatch = new Map<string, RuleSettings[]>();

  static async of(rules: readonly DomainRule[]): Promise<KnownRules> {
    const known = new KnownRules();
    for (const rule of rules) {
      known.add(rule);
      await yieldIfDue();
    }
    return known;
  }

  add(rule: DomainRule): void {
    const match = matchOf(rule);
    this.byMatch.set(match, [...(this.byMatch.get(match) ?? []), rule.settings]);
  }

  /** A rule still counts as the same after someone has moved it, disabled it or changed its notes. */
  classify(rule: DomainRule): 'same' | 'shadowed' | 'new' {
    const { settings } = rule;
    const sameMatch = this.byMatch.get(matchOf(rule)) ?? [];
    const { position, disabled, notes } = settings;
    if (sameMatch.some((other) => sameValue(Object.assign({}, other, { position, disabled, notes }), settings)))
      return 'same';
    const answersFirst = (other: RuleSettings): boolean =>
      !other.disabled && (other.position === 'top' || position === 'bottom');
    return !disabled && sameMatch.some(answersFirst) ? 'shadowed' : 'new';
  }
}

function matchOf({ domain, settings }: DomainRule): string {
  const { syntax, pattern, query, ignoreCase, suffixes, endpoints } = settings;
  return JSON.stringify([domain, syntax, pattern, Object.entries(query).sort(), ignoreCase, suffixes, endpoints]);
}
