import { EventEmitter, once } from 'node:events';
import { runInSlices } from '@waypost/concurrency';
import { NotFilled, type RouteReader, ruleEntryOf } from '@waypost/route-store';
import { type RuleRoute, RuleTable } from '@waypost/routing';
import { WorkerLoop } from '@waypost/worker-loop';

/** All rules are read again this often, which corrects any whose invalidation was lost. */
const rescanMs = 60_000;
const namesPerRead = 1000;
const firstLoadTimeoutMs = 1000;

/**
 * Keeps this process's compiled rules in sync with Redis, in the background. Only changed rules are read and compiled.
 * While Redis is away or empty, the last known rules stay in force.
 */
export class RuleSync {
  readonly table = new RuleTable();
  loaded = false;

  private readonly loop = new WorkerLoop('Rules', () => this.step(), 1000, { idleBackoff: 'short' });
  private readonly texts = new Map<string, string>();
  private readonly changed = new Set<string>();
  private readonly steps = new EventEmitter().setMaxListeners(0);
  private scanAt = 0;

  constructor(private readonly reader: RouteReader) {
    this.loop.start();
  }

  /** No visit can be answered before the rules are loaded, because any path may have a top rule. */
  async waitForFirstLoad(): Promise<void> {
    this.loop.wake();
    await once(this.steps, 'end', { signal: AbortSignal.timeout(firstLoadTimeoutMs) }).catch(() => undefined);
    if (!this.loaded) throw new Error('The rules are not loaded yet');
  }

  reread(name: string): void {
    this.changed.add(name);
    this.loop.wake();
  }

  rereadAll(): void {
    this.scanAt = 0;
    this.loop.wake();
  }

  stop(): Promise<void> {
    return this.loop.stop();
  }

  private async step(): Promise<boolean> {
    try {
      if (Date.now() >= this.scanAt) await this.scan();
      await this.readChanged();
      await runInSlices(this.table.compile());
      this.loaded = true;
    } catch (error) {
      this.scanAt = 0;
      if (!(error instanceof NotFilled)) throw error;
    } finally {
      this.steps.emit('end');
    }
    return false;
  }

  private async scan(): Promise<void> {
    // A Redis that may have lost writes must not take away rules that are known here.
    if (!(await this.reader.rules([])).confirmed && this.loaded) return;
    this.scanAt = Date.now() + rescanMs;
    const unseen = new Set(this.texts.keys());
    for await (const page of this.reader.scanRules()) {
      for (const [name, text] of page) {
        unseen.delete(name);
        this.update(name, text);
      }
    }
    // A scan can miss a rule, so one is dropped only after it has been asked for by name.
    for (const name of unseen) this.changed.add(name);
    await this.reader.rules([]);
  }

  private async readChanged(): Promise<void> {
    const names = [...this.changed];
    this.changed.clear();
    for (let start = 0; start < names.length; start += namesPerRead) {
      const batch = names.slice(start, start + namesPerRead);
      const { texts } = await this.reader.rules(batch);
      batch.forEach((name, at) => this.update(name, texts[at] ?? undefined));
    }
  }

  private update(name: string, text: string | undefined): void {
    if (this.texts.get(name) === text) return;
    if (text === undefined) this.texts.delete(name);
    else this.texts.set(name, text);

    const entry = ruleEntryOf(name);
    const value: unknown = text === undefined ? undefined : JSON.parse(text);
    if (entry?.kind === 'rule') this.table.setRule(entry.id, value as RuleRoute | undefined);
    else if (entry) this.table.setTag(entry.id, (value as { pattern: string } | undefined)?.pattern);
  }
}
