/** A full map takes this many new names a second, and of further ones only a sample. */
const admission = { perSecond: 500, oneIn: 32 };

/**
 * A map that drops what was set longest ago once it holds too much. Reading keeps no books, as it would in an LRU cache:
 * a route in use is set anew whenever it is read again from Redis, which is order enough.
 */
export class BoundedMap<Value extends { size: number }> {
  private readonly values = new Map<string, Value>();
  /** Kept between drops: a new iterator would walk past every dropped entry again. */
  private oldest: Iterator<string, undefined> | undefined;
  private size = 0;
  private second = 0;
  private newcomers = 0;

  constructor(private readonly bounds: { entries: number; size: number }) {}

  get(name: string): Value | undefined {
    return this.values.get(name);
  }

  set(name: string, value: Value): void {
    const isKnown = this.delete(name);
    if (value.size > this.bounds.size || !(isKnown || this.admits(value))) return;
    this.values.set(name, value);
    this.size += value.size;
    if (!this.isOver()) this.oldest = undefined; // an idle iterator would keep the map's outgrown tables alive
    while (this.isOver()) this.delete((this.oldest ??= this.values.keys()).next().value ?? name);
  }

  delete(name: string): boolean {
    const value = this.values.get(name);
    this.size -= value?.size ?? 0;
    return value !== undefined && this.values.delete(name);
  }

  /** In a sweep over all names, what is dropped would fill the heap. A name that is asked for often still gets in. */
  private admits({ size }: Value): boolean {
    if (this.values.size < this.bounds.entries && this.size + size <= this.bounds.size) return true;
    const second = Math.floor(Date.now() / 1000);
    if (second !== this.second) [this.second, this.newcomers] = [second, 0];
    return ++this.newcomers <= admission.perSecond || this.newcomers % admission.oneIn === 0;
  }

  private isOver(): boolean {
    return this.values.size > this.bounds.entries || this.size > this.bounds.size;
  }
}
