import { cacheLimits } from '../limits';

const { admission } = cacheLimits;

/**
 * A map that evicts its oldest entry when it is full. Unlike in an LRU cache, a read costs no bookkeeping. A route in
 * use is set again whenever it is refreshed from Redis, which keeps it near the young end.
 */
export class BoundedMap<Value extends { size: number }> {
  private readonly values = new Map<string, Value>();
  /** This is kept between evictions, because a new iterator would walk past every deleted entry again. */
  private oldest: Iterator<string, undefined> | undefined;
  private size = 0;
  private second = 0;
  private newNames = 0;

  constructor(private readonly limits: { entries: number; size: number }) {}

  get(name: string): Value | undefined {
    return this.values.get(name);
  }

  set(name: string, value: Value): void {
    const isKnown = this.delete(name);
    if (value.size > this.limits.size || !(isKnown || this.admits(value))) return;
    this.values.set(name, value);
    this.size += value.size;
    // An unused iterator would keep the map's earlier hash tables alive.
    if (!this.isOver()) this.oldest = undefined;
    while (this.isOver()) this.delete((this.oldest ??= this.values.keys()).next().value ?? name);
  }

  delete(name: string): boolean {
    const value = this.values.get(name);
    this.size -= value?.size ?? 0;
    return value !== undefined && this.values.delete(name);
  }

  /** A scan of all keys would otherwise fill the heap with evicted entries. A popular name still gets in soon. */
  private admits({ size }: Value): boolean {
    if (this.values.size < this.limits.entries && this.size + size <= this.limits.size) return true;
    const second = Math.floor(Date.now() / 1000);
    if (second !== this.second) [this.second, this.newNames] = [second, 0];
    return ++this.newNames <= admission.perSecond || this.newNames % admission.oneIn === 0;
  }

  private isOver(): boolean {
    return this.values.size > this.limits.entries || this.size > this.limits.size;
  }
}
