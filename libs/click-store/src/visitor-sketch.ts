const indexBits = 14;
const registerCount = 2 ** indexBits;
const rankBits = 32 - indexBits;

/** Up to here the hashes themselves are kept. They then take as much room as the registers that replace them. */
export const MAX_EXACT_VISITORS = registerCount / 4;

/**
 * The distinct visitors of some clicks, in 16 KiB at most: an exact set while it is small, then a HyperLogLog with a
 * standard error of 0.8%. Unlike counts, sketches can be joined across links and hours without counting anyone twice.
 */
export class VisitorSketch {
  /** Sorted and distinct. */
  private hashes: Uint32Array = new Uint32Array(0);
  private unsorted: number[] = [];
  private registers: Uint8Array | undefined;

  /** `visitor` is a hash in hexadecimal. */
  add(visitor: string): void {
    if (this.unsorted.push(parseInt(visitor.slice(0, 8), 16)) > MAX_EXACT_VISITORS) this.settle();
  }

  /** Adds what {@link toBytes} gave: 32-bit hashes in order, or the registers and one byte that makes the length odd. */
  merge(bytes: Buffer): void {
    if (bytes.length % 2 === 1) {
      const registers = this.toRegisters();
      for (let index = 0; index < registerCount; index++) {
        registers[index] = Math.max(registers[index] ?? 0, bytes[index] ?? 0);
      }
      return;
    }
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const hashes = new Uint32Array(bytes.length >> 2);
    for (let index = 0; index < hashes.length; index++) hashes[index] = view.getUint32(index * 4);
    this.join(hashes);
  }

  count(): number {
    this.settle();
    return this.registers ? estimate(this.registers) : this.hashes.length;
  }

  toBytes(): Buffer {
    this.settle();
    if (this.registers) return Buffer.concat([this.registers, Buffer.of(indexBits)]);
    const bytes = Buffer.allocUnsafe(this.hashes.length * 4);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let index = 0; index < this.hashes.length; index++) view.setUint32(index * 4, this.hashes[index] ?? 0);
    return bytes;
  }

  private settle(): void {
    if (this.unsorted.length === 0) return;
    this.join(new Uint32Array(this.unsorted).sort());
    this.unsorted = [];
  }

  private join(sorted: Uint32Array): void {
    if (this.registers) {
      mark(this.registers, sorted);
    } else {
      this.hashes = union(this.hashes, sorted);
      if (this.hashes.length > MAX_EXACT_VISITORS) this.toRegisters();
    }
  }

  private toRegisters(): Uint8Array {
    if (!this.registers) mark((this.registers = new Uint8Array(registerCount)), this.hashes);
    return this.registers;
  }
}

function union(a: Uint32Array, b: Uint32Array): Uint32Array {
  const all = new Uint32Array(a.length + b.length);
  let size = 0;
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const fromA = j === b.length || (i < a.length && (a[i] ?? 0) <= (b[j] ?? 0));
    const least = (fromA ? a[i++] : b[j++]) ?? 0;
    if (size === 0 || all[size - 1] !== least) all[size++] = least;
  }
  return size === all.length ? all : all.slice(0, size);
}

function mark(registers: Uint8Array, hashes: Uint32Array): void {
  for (const hash of hashes) {
    const index = hash >>> rankBits;
    registers[index] = Math.max(registers[index] ?? 0, Math.min(Math.clz32(hash << indexBits), rankBits) + 1);
  }
}

/** Ertl's estimator, whose series for the empty registers removes the bias at small counts. */
function estimate(registers: Uint8Array): number {
  let sum = 0;
  let empty = 0;
  for (const rank of registers) {
    if (rank === 0) empty++;
    else sum += 1 / (1 << rank);
  }
  let share = empty / registerCount;
  sum += empty;
  for (let weight = registerCount; share > 0 && share < 1; weight *= 2) {
    share *= share;
    sum += share * weight;
  }
  return Math.round(registerCount ** 2 / (2 * Math.LN2 * sum));
}
