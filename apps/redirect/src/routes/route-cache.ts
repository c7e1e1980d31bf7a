import type { Reading } from '@waypost/route-store';
import { LRUCache } from 'lru-cache';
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

interface Entry<T> {
  value: T;
  size: number;
  freshUntil: number;
  epoch: number;
  outdated?: true;
}

const rememberedMisses = 10_000;

/**
 * Answers from memory while invalidations are being heard. A stale entry is read again, and served only if Redis cannot
 * answer. A miss is always asked again, so a new link never waits for an invalidation.
 */
export class RouteCache<T extends object> {
  private readonly entries: BoundedMap<Entry<T>>;
  /** Only for when Redis is away: `/key/rest` can then still get past its own miss to the cached `/key`. */
  private readonly misses = new LRUCache<string, true>({ max: rememberedMisses });
  /** An invalidation takes a read's ticket out of here, which keeps the answer it has overtaken out of the cache. */
  private readonly reads = new Map<string, { read: Promise<Reading<T>>; result: Promise<Cached<T>>; ticket: object }>();
  private epoch = 0;
  private listening = false;

  constructor(
    private readonly read: (name: string) => Promise<Reading<T>>,
    private readonly bounds: CacheBounds,
  ) {
    this.entries = new BoundedMap(bounds);
  }

  get(name: string): T | Promise<Cached<T>> {
    const entry = this.entries.get(name);
    if (!entry) return this.load(name);
    const fresh = this.listening && entry.epoch === this.epoch && Date.now() < entry.freshUntil;
    return fresh ? entry.value : this.refresh(name, entry);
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
        if (this.misses.has(name)) return 'unsure' as const;
        throw error;
      },
    );
    this.reads.set(name, { read, result, ticket });
    return result;
  }

  private keep(name: string, reading: Reading<T>): void {
    if (reading === 'absent') {
      this.entries.delete(name);
      this.misses.set(name, true);
    } else if (reading !== 'unsure') {
      const freshUntil = Date.now() + this.bounds.maxAgeMs;
      this.entries.set(name, { value: reading.value, size: name.length + reading.size, epoch: this.epoch, freshUntil });
    }
  }
}
