import { foldKey, limits, spellingOf } from '@waypost/domain';

/**
 * The keys of a file, at eight bytes each: a hash of the case-folded key, then a hash of its exact spelling. Sorting
 * puts the case variants of a key next to each other. Two keys whose hashes collide are treated as case variants, which
 * only costs their visitors one more look-up.
 */
export class KeyIndex {
  private entries = new BigUint64Array(1024);
  private count = 0;

  add(domain: string, key: string): void {
    if (this.count === this.entries.length) {
      const larger = new BigUint64Array(2 * this.count);
      larger.set(this.entries);
      this.entries = larger;
    }
    this.entries[this.count++] = entryOf(domain, key);
  }

  /** Call this after the last `add` and before the first look-up. */
  seal(): void {
    const sorted = this.entries.subarray(0, this.count).sort();
    let kept = 0;
    for (const entry of sorted) if (kept === 0 || entry !== sorted[kept - 1]) sorted[kept++] = entry;
    this.entries = sorted.subarray(0, kept);
  }

  hasSpelling(domain: string, key: string): boolean {
    const entry = entryOf(domain, key);
    return this.entries[this.countBelow(entry)] === entry;
  }

  /** Ignores case. */
  has(domain: string, key: string): boolean {
    return this.hasSpellings(domain, key, 1);
  }

  hasCaseVariants(domain: string, key: string): boolean {
    return this.hasSpellings(domain, key, 2) && !this.hasSpellings(domain, key, limits.caseVariants + 1);
  }

  private hasSpellings(domain: string, key: string, atLeast: number): boolean {
    const folded = foldedHash(domain, key);
    const entry = this.entries[this.countBelow(folded << 32n) + atLeast - 1];
    return entry !== undefined && entry >> 32n === folded;
  }

  private countBelow(entry: bigint): number {
    let [low, high] = [0, this.entries.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.entries[middle] ?? 0n) < entry) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function entryOf(domain: string, key: string): bigint {
  return (foldedHash(domain, key) << 32n) | BigInt(hash(spellingOf(key)));
}

function foldedHash(domain: string, key: string): bigint {
  return BigInt(hash(foldKey(key), hash(domain)));
}

function hash(text: string, seed = 1): number {
  let state = seed;
  for (let index = 0; index < text.length; index++) {
    state = Math.imul(state ^ text.charCodeAt(index), 0x9e3779b1);
    state ^= state >>> 15;
  }
  return state >>> 0;
}
