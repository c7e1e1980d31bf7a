import { runInSlices } from '@waypost/concurrency';
import { WorkerLoop } from '@waypost/worker-loop';
import { NotFilled, ruleEntryOf, type RouteReader } from '@waypost/route-store';
import { type RuleRoute, RuleTable } from '@waypost/routing';

/** Heals whatever a lost invalidation would leave wrong. */
const rescanMs = 60_000;
const namesPerRead = 1000;
const firstLoadPatienceMs = 1000;

/**
 * Keeps this process's compiled rules level with Redis, in the background. Only what changed is read and compiled, and
 * while Redis is away or empty the last rules stay.
 */
export class RuleSync {
  readonly table = new RuleTable();
  loaded = false;

  private readonly loop = new WorkerLoop('Rules', () => this.step(), 1000, { idleBackoff: 'short' });
  private readonly texts = new Map<string, string>();
  private readonly changed = new Set<string>();
  private readonly waiting = new Set<() => void>();
  private scanAt = 0;

  constructor(private readonly reader: RouteReader) {
    this.loop.start();
  }

  /** Gives the first load a moment. Without it nothing can be answered, since any path may have a top rule. */
  async firstLoad(): Promise<void> {
    await new Promise<void>((resolve) => {
      const release = (): void => {
        clearTimeout(timer);
        this.waiting.delete(release);
        resolve();
      };
      const timer = setTimeout(release, firstLoadPatienceMs);
      this.waiting.add(release);
      this.loop.wake();
    });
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
      for (const release of this.waiting) release();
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
        this.note(name, text);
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
      const some = names.slice(start, start + namesPerRead);
      const { texts } = await this.reader.rules(some);
      some.forEach((name, at) => this.note(name, texts[at] ?? undefined));
    }
  }

  private note(name: string, text: string | undefined): void {
    if (this.texts.get(name) === text) return;
    if (text === undefined) this.texts.delete(name);
    else this.texts.set(name, text);

    const entry = ruleEntryOf(name);
    const value: unknown = text === undefined ? undefined : JSON.parse(text);
    if (entry?.kind === 'rule') this.table.setRule(entry.id, value as RuleRoute | undefined);
    else if (entry) this.table.setTag(entry.id, (value as { pattern: string } | undefined)?.pattern);
  }
}
