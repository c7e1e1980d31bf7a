import { runInSlices } from '@waypost/concurrency';
import { type Rule, type RuleSettings, sameValue } from '@waypost/domain';

type Placed = Pick<Rule, 'domain' | 'settings'>;

/** Rules by what they match, so that an import adds none twice. */
export class KnownRules {
  private readonly byMatch = new Map<string, RuleSettings[]>();

  static async of(rules: readonly Placed[]): Promise<KnownRules> {
    const known = new KnownRules();
    await runInSlices(
      (function* () {
        for (const rule of rules) yield known.add(rule);
      })(),
    );
    return known;
  }

  add(rule: Placed): void {
    const match = matchOf(rule);
    this.byMatch.set(match, [...(this.byMatch.get(match) ?? []), rule.settings]);
  }

  /** A rule stays the same when someone moves it, switches it off or changes its notes. */
  standingOf(rule: Placed): 'same' | 'shadowed' | 'new' {
    const { settings } = rule;
    const alike = this.byMatch.get(matchOf(rule)) ?? [];
    const { position, disabled, notes } = settings;
    if (alike.some((other) => sameValue({ ...other, position, disabled, notes }, settings))) return 'same';
    const answersFirst = (other: RuleSettings): boolean =>
      !other.disabled && (other.position === 'top' || position === 'bottom');
    return !disabled && alike.some(answersFirst) ? 'shadowed' : 'new';
  }
}

function matchOf({ domain, settings }: Placed): string {
  const { syntax, pattern, query, ignoreCase, suffixes, endpoints } = settings;
  return JSON.stringify([domain, syntax, pattern, Object.entries(query).sort(), ignoreCase, suffixes, endpoints]);
}
