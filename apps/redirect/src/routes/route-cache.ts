import { withTimeout } from '@waypost/concurrency';
import type { ReadResult } from '@waypost/route-store';
import { cacheLimits } from '../limits';
import { BoundedMap } from './bounded-map';

export type Cached<T> = T | 'absent' | 'unsure';

interface CacheOptions {
  entries: number;
  /** In characters of the routes' text. */
  size: number;
  /** An entry is read again after this long, which corrects it if its invalidation was lost. */
  maxAgeMs: number;
  /** How long a visitor waits for Redis before a stale entry is served. */
  staleTimeoutMs: number;
}

interface Freshness {
  size: number;
  freshUntil: number;
  epoch: number;
}

interface Entry<T> extends Freshness {
  value: T;
  outdated?: true;
}

/**
 * Serves routes from memory while the subscription to invalidations is up. A stale entry is read again, and is served
 * only if Redis cannot answer. A cached miss is served only after `catchUp` confirms that no invalidation is pending.
 */
export class RouteCache<T extends object> {
  private readonly entries: BoundedMap<Entry<T>>;
  /** Misses are kept apart, so that a scanner cannot push the routes out. */
  private readonly misses = new BoundedMap<Freshness>(cacheLimits.misses);
  /** A token for each name that is being read. An invalidation removes it, which keeps that read out of the cache. */
  private readonly readTokens = new Map<string, object>();
  private epoch = 0;
  private subscribed = false;

  constructor(
    private readonly read: (name: string) => Promise<ReadResult<T>>,
    private readonly catchUp: () => Promise<void>,
    private readonly options: CacheOptions,
  ) {
    this.entries = new BoundedMap(options);
  }

  /** Returns the route if a fresh copy is in memory. Otherwise only `get` can tell. */
  peek(name: string): T | undefined {
    const entry = this.entries.get(name);
    return entry && this.isFresh(entry) ? entry.value : undefined;
  }

  get(name: string): Promise<Cached<T>> {
    const entry = this.entries.get(name);
    if (entry) return this.isFresh(entry) ? Promise.resolve(entry.value) : this.refresh(name, entry);
    const miss = this.misses.get(name);
    return miss && this.isFresh(miss) ? this.confirmMiss(name, miss) : this.load(name);
  }

  /** Removes an entry that is known to be wrong. */
  evict(name: string): void {
    this.entries.delete(name);
    this.misses.delete(name);
    this.readTokens.delete(name);
  }

  /** Like `evict`, but the entry is still served if reading it again fails. A slow read is waited for. */
  markOutdated(name: string): void {
    const entry = this.entries.get(name);
    if (entry) Object.assign(entry, { freshUntil: 0, outdated: true });
    this.readTokens.delete(name);
  }

  expireAll(): void {
    this.epoch++;
    this.readTokens.clear();
  }

  setSubscribed(subscribed: boolean): void {
    this.subscribed = subscribed;
    this.expireAll();
  }

  private isFresh({ epoch, freshUntil }: Freshness): boolean {
    return this.subscribed && epoch === this.epoch && Date.now() < freshUntil;
  }

  private confirmMiss(name: string, miss: Freshness): Promise<Cached<T>> {
    return this.catchUp().then(
      () => (this.misses.get(name) === miss && miss.epoch === this.epoch ? 'absent' : this.load(name)),
      () => this.load(name),
    );
  }

  private async refresh(name: string, { value: stale, outdated }: Entry<T>): Promise<Cached<T>> {
    const loading = this.load(name).catch(() => stale);
    const found = await (outdated ? loading : withTimeout(loading, this.options.staleTimeoutMs, () => stale));
    return found === 'unsure' ? stale : found;
  }

  private async load(name: string): Promise<Cached<T>> {
    const token = this.readTokens.get(name) ?? {};
    this.readTokens.set(name, token);
    try {
      const result = await this.read(name);
      if (this.readTokens.get(name) === token) this.store(name, result);
      return typeof result === 'string' ? result : result.value;
    } catch (error) {
      // This lets `/key/rest` get past its own cached miss to a cached `/key`.
      if (this.misses.get(name)) return 'unsure';
      throw error;
    } finally {
      if (this.readTokens.get(name) === token) this.readTokens.delete(name);
    }
  }

  private store(name: string, result: ReadResult<T>): void {
    const { epoch } = this;
    const freshUntil = Date.now() + this.options.maxAgeMs;
    if (result === 'absent') {
      this.entries.delete(name);
      this.misses.set(name, { size: name.length, epoch, freshUntil });
    } else if (result !== 'unsure') {
      this.misses.delete(name);
      this.entries.set(name, { value: result.value, size: name.length + result.size, epoch, freshUntil });
    }
  }
}
