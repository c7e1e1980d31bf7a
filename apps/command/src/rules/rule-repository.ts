import { Injectable } from '@nestjs/common';
import { runInSlices } from '@waypost/concurrency';
import {
  belongsTo,
  eventTypes,
  idOf,
  type Recorded,
  type RewriteTag,
  rewriteTagAggregate,
  type Rule,
  ruleAggregate,
} from '@waypost/domain';
import { EventStore } from '@waypost/event-store';
import { byRank, ruleRoute, RuleTable } from '@waypost/routing';

const types = eventTypes.filter((type) => /^(?:Rule|RewriteTag)/.test(type));

/**
 * Every rule and tag, folded from the log and held in memory: the analyzer needs them all compiled anyway. It reads
 * the log's news before each use, so it is never behind, even while the projector is down.
 */
@Injectable()
export class RuleRepository {
  readonly table = new RuleTable();
  readonly tags = new Map<string, RewriteTag>();
  private readonly rules = new Map<string, Rule>();
  private readonly wildcards = new Set<string>();
  private ordered: Rule[] | undefined;
  private position = 0;
  private working: Promise<unknown> = Promise.resolve();
  private nextRefresh: Promise<void> | undefined;

  constructor(private readonly store: EventStore) {}

  /** Callers share a refresh only while it has not begun. */
  refresh(): Promise<void> {
    return (this.nextRefresh ??= this.inTurn(() => {
      this.nextRefresh = undefined;
      return this.readNews();
    }));
  }

  /** Refreshes, and brings `table` up to date as well. */
  async compile(): Promise<void> {
    await this.refresh();
    await this.inTurn(() => runInSlices(this.table.compile()));
  }

  get counts(): { rules: number; wildcards: number } {
    return { rules: this.rules.size, wildcards: this.wildcards.size };
  }

  /** By domain, and then in the order tried. */
  get all(): readonly Rule[] {
    return (this.ordered ??= [...this.rules.values()].sort(
      (a, b) => compare(a.domain, b.domain) || compare(b.settings.position, a.settings.position) || byRank(a, b),
    ));
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.working.then(work, work);
    this.working = turn;
    return turn;
  }

  private async readNews(): Promise<void> {
    for (;;) {
      const events = await this.store.readTypesAfter(types, this.position);
      const last = events.at(-1);
      if (!last) return;
      // A deleted rule is forgotten, so one that comes back is read again from its start.
      const restored = events.filter((event) => event.type === 'RuleRestored').map((event) => event.stream);
      const again = await this.store.readStreams(restored, last.position);
      const deleted = new Set<string>();
      for (const event of [...events.filter(({ stream }) => !restored.includes(stream)), ...again])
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

/** Whether a rule may need a compiled regex, which takes far more memory than an exact path. */
export function hasWildcards({ syntax, pattern }: Rule['settings']): boolean {
  return syntax !== 'path' || /[*:]/.test(pattern);
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
