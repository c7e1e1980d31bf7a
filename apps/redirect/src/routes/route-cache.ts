import type { Reading } from '@waypost/route-store';
import { BoundedMap } from './bounded-map';

export type Cached<T> = T | 'absent' | 'unsure';

export interface CacheBounds {
  entries: number;
  /** In characters of the routes' text. */
  size: number;
  /** Heals whatever a lost invalidation would leave wrong. */
  maxAgeMs: number;
  /** How long a visitor waits for Redis when an older answer is at hand. */
  patienceMs: number;
}

interface Stamp {
  size: number;
  freshUntil: number;
  epoch: number;
}

interface Entry<T> extends Stamp {
  value: T;
  outdated?: true;
}

/** Full, and with the garbage of what they have dropped, these leave a process under 200 MB. */
export const routeBounds = { entries: 60_000, size: 12_000_000 };
export const missBounds = { entries: 10_000, size: 1_000_000 };

/**
 * Answers from memory while invalidations are being heard. A stale entry is read again, and served only if Redis cannot
 * answer. A remembered miss is believed only after `catchUp`, so a new link is never hidden by a late invalidation.
 */
export class RouteCache<T extends object> {
  private readonly entries: BoundedMap<Entry<T>>;
  /** Apart, so that a scanner cannot crowd out the routes. */
  private readonly misses = new BoundedMap<Stamp>(missBounds);
  /** An invalidation takes a read's ticket out of here, which keeps the answer it has overtaken out of the cache. */
  private readonly reads = new Map<string, { read: Promise<Reading<T>>; result: Promise<Cached<T>>; ticket: object }>();
  private epoch = 0;
  private listening = false;

  constructor(
    private readonly read: (name: string) => Promise<Reading<T>>,
    private readonly catchUp: () => Promise<unknown>,
    private readonly bounds: CacheBounds,
  ) {
    this.entries = new BoundedMap(bounds);
  }

  get(name: string): T | Promise<Cached<T>> {
    const entry = this.entries.get(name);
    if (entry) return this.isFresh(entry) ? entry.value : this.refresh(name, entry);
    const miss = this.misses.get(name);
    if (!miss || !this.isFresh(miss)) return this.load(name);
    return this.catchUp().then(
      () => (this.misses.get(name) === miss && miss.epoch === this.epoch ? 'absent' : this.load(name)),
      () => this.load(name),
    );
  }

  /** Drops an entry that is known to be wrong. */
  forget(name: string): void {
    this.entries.delete(name);
    this.misses.delete(name);
    this.reads.delete(name);
  }

  /** Like `forget`, but keeps the entry for the case that Redis fails outright. */
  outdate(name: string): void {
    const entry = this.entries.get(name);
    if (entry) Object.assign(entry, { freshUntil: 0, outdated: true });
    this.reads.delete(name);
  }

  /** Makes every entry stale. */
  distrust(): void {
    this.epoch++;
    this.reads.clear();
  }

  setListening(listening: boolean): void {
    this.listening = listening;
    this.distrust();
  }

  private isFresh({ epoch, freshUntil }: Stamp): boolean {
    return this.listening && epoch === this.epoch && Date.now() < freshUntil;
  }

  private refresh(name: string, { value: stale, outdated }: Entry<T>): Promise<Cached<T>> {
    return new Promise((resolve) => {
      const timer = outdated ? undefined : setTimeout(resolve, this.bounds.patienceMs, stale);
      void this.load(name)
        .catch(() => stale)
        .then((found) => {
          clearTimeout(timer);
          resolve(found === 'unsure' ? stale : found);
        });
    });
  }

  private load(name: string): Promise<Cached<T>> {
    const [read, earlier] = [this.read(name), this.reads.get(name)];
    if (read === earlier?.read) return earlier.result;

    const ticket = earlier?.ticket ?? {};
    const redeem = (): boolean => this.reads.get(name)?.ticket === ticket && this.reads.delete(name);
    const result = read.then(
      (reading) => {
        if (redeem()) this.keep(name, reading);
        return typeof reading === 'string' ? reading : reading.value;
      },
      (error: unknown) => {
        redeem();
        // So `/key/rest` can still get past its own miss to a cached `/key`.
        if (this.misses.get(name)) return 'unsure' as const;
        throw error;
      },
    );
    this.reads.set(name, { read, result, ticket });
    return result;
  }

  private keep(name: string, reading: Reading<T>): void {
    const [epoch, freshUntil] = [this.epoch, Date.now() + this.bounds.maxAgeMs];
    if (reading === 'absent') {
      this.entries.delete(name);
      this.misses.set(name, { size: name.length, epoch, freshUntil });
    } else if (reading !== 'unsure') {
      this.misses.delete(name);
      this.entries.set(name, { value: reading.value, size: name.length + reading.size, epoch, freshUntil });
    }
  }
}
