import { Injectable } from '@nestjs/common';
import { BatchLoader, runInSlices } from '@waypost/concurrency';
import {
  belongsTo,
  eventTypes,
  hasWildcards,
  idOf,
  type Recorded,
  type RewriteTag,
  rewriteTagAggregate,
  type Rule,
  ruleAggregate,
  type RuleCounts,
} from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import { byRank, ruleRoute, RuleTable } from '@waypost/routing';
import pLimit from 'p-limit';

const types = eventTypes.filter((type) => /^(?:Rule|RewriteTag)/.test(type));

/**
 * Every rule and rewrite tag, folded from the event log and held in memory, because the analyzer needs them all
 * compiled. Callers refresh it before each use, so it is current even while the projector is down.
 */
@Injectable()
export class RuleRepository {
  readonly table = new RuleTable();
  readonly tags = new Map<string, RewriteTag>();
  private readonly rules = new Map<string, Rule>();
  private readonly wildcards = new Set<string>();
  private ordered: Rule[] | undefined;
  private position = 0;
  private readonly lock = pLimit(1);
  private readonly refreshes = BatchLoader.ofSingleReads(() => this.lock(() => this.catchUp()));

  constructor(private readonly store: EventStore) {}

  /** Applies every event that was stored before this call. */
  refresh(): Promise<void> {
    return this.refreshes.load();
  }

  /** Refreshes, and brings `table` up to date as well. */
  async compile(): Promise<void> {
    await this.refresh();
    await this.lock(() => runInSlices(this.table.compile()));
  }

  get counts(): RuleCounts {
    return { rules: this.rules.size, wildcards: this.wildcards.size };
  }

  /** Sorted by domain, and then in the order tried. */
  get all(): readonly Rule[] {
    return (this.ordered ??= [...this.rules.values()].sort(
      (a, b) => compare(a.domain, b.domain) || compare(b.settings.position, a.settings.position) || byRank(a, b),
    ));
  }

  private async catchUp(): Promise<void> {
    for (;;) {
      const events = await this.store.readTypesAfter(types, this.position);
      const last = events.at(-1);
      if (!last) return;
      // Deleted rules are dropped from memory, so a restored one is replayed from its first event.
      const restored = events.filter((event) => event.type === 'RuleRestored').map((event) => event.stream);
      const replayed = await this.store.readStreams(restored, last.position);
      const deleted = new Set<string>();
      for (const event of [...events.filter(({ stream }) => !restored.includes(stream)), ...replayed])
        this.apply(event, deleted);
      for (const id of deleted) if (this.rules.get(id)?.deleted) this.rules.delete(id);
      this.ordered = undefined;
      this.position = last.position;
    }
  }

  private apply(event: Recorded, deleted: Set<string>): void {
    const id = idOf(event.stream);
    if (belongsTo(rewriteTagAggregate, event)) {
      const tag = rewriteTagAggregate.evolve(this.tags.get(id), event);
      if (tag) this.tags.set(id, tag);
      else this.tags.delete(id);
      this.table.setTag(id, tag?.pattern);
    } else if (belongsTo(ruleAggregate, event)) {
      const rule = ruleAggregate.evolve(this.rules.get(id), event);
      if (!rule) return;
      this.rules.set(id, rule);
      if (rule.deleted) deleted.add(id);
      if (!rule.deleted && hasWildcards(rule.settings)) this.wildcards.add(id);
      else this.wildcards.delete(id);
      this.table.setRule(id, ruleRoute(rule));
    }
  }
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
