import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';
import type { Rule } from '@waypost/domain';
import { Domains } from '../base/hosts/domains';
import type { RuleView } from './rule-schemas';

/** Rules as the API shows them. */
@Injectable()
export class RuleViews {
  constructor(
    private readonly database: Database,
    private readonly domains: Domains,
  ) {}

  async one(rule: Rule): Promise<RuleView> {
    return (await this.mapperFor([rule]))(rule);
  }

  /** Reads the hits of these rules in one query, and returns a function that makes the view of any of them. */
  async mapperFor(rules: readonly Rule[]): Promise<(rule: Rule) => RuleView> {
    // The empty id keeps the list valid SQL when there are no rules.
    const ids = ['', ...rules.map((rule) => rule.id)];
    const rows = await this.database.selectFrom('rule_hits').selectAll().where('rule_id', 'in', ids).execute();
    const hits = new Map(rows.map((row) => [row.rule_id, row]));
    return ({ id, domain, settings, author, version, createdAt, updatedAt }) => ({
      id,
      domain: this.domains.hostOf(domain),
      ...settings,
      hits: hits.get(id)?.hits ?? 0,
      lastHitAt: hits.get(id)?.last_hit_at.toISOString() ?? null,
      author: author.name,
      authorId: author.id,
      version,
      createdAt,
      updatedAt,
    });
  }
}
