import { clickStoreLimits } from './limits';

const indexBits = 14;
const registerCount = 2 ** indexBits;
const rankBits = 32 - indexBits;
const noHashes: Buffer = Buffer.alloc(0);

/**
 * Counts distinct visitors in at most 16 KiB: an exact set while it is small, then a HyperLogLog with a standard error
 * of 0.8%. Unlike counts, sketches can be merged across links and hours without counting anyone twice.
 */
export class VisitorSketch {
  /** Sorted, distinct and big-endian. This is the stored form, so a small sketch is updated without being decoded. */
  private hashes = noHashes;
  private pending: number[] = [];
  private registers: Uint8Array | undefined;

  /** `visitor` is a hash in hexadecimal. */
  add(visitor: string): void {
    this.addHash(parseInt(visitor.slice(0, 8), 16));
  }

  /** Merges the output of {@link toBytes}: 32-bit hashes, or the registers plus a byte that makes the length odd. */
  merge(bytes: Buffer): void {
    if (bytes.length % 2 === 1) {
      const registers = this.toRegisters();
      for (let index = 0; index < registerCount; index++) {
        registers[index] = Math.max(registers[index] ?? 0, bytes[index] ?? 0);
      }
    } else if (this.hashes.length === 0 && !this.registers) this.hashes = bytes;
    else for (let offset = 0; offset < bytes.length; offset += 4) this.addHash(bytes.readUInt32BE(offset));
  }

  count(): number {
    this.flush();
    return this.registers ? estimate(this.registers) : this.hashes.length / 4;
  }

  toBytes(): Buffer {
    this.flush();
    return this.registers ? Buffer.concat([this.registers, Buffer.of(indexBits)]) : this.hashes;
  }

  private addHash(hash: number): void {
    if (this.registers) updateRegister(this.registers, hash);
    else if (this.pending.push(hash) > clickStoreLimits.exactVisitors) this.flush();
  }

  private flush(): void {
    if (this.pending.length === 0) return;
    this.hashes = union(this.hashes, new Uint32Array(this.pending).sort());
    this.pending = [];
    if (this.hashes.length / 4 > clickStoreLimits.exactVisitors) this.toRegisters();
  }

  private toRegisters(): Uint8Array {
    if (this.registers) return this.registers;
    const { hashes, pending } = this;
    const registers = (this.registers = new Uint8Array(registerCount));
    for (let offset = 0; offset < hashes.length; offset += 4) updateRegister(registers, hashes.readUInt32BE(offset));
    for (const hash of pending.splice(0)) updateRegister(registers, hash);
    return registers;
  }
}

/** Both lists are sorted. Only `added` may hold duplicates. */
function union(stored: Buffer, added: Uint32Array): Buffer {
  const all = Buffer.allocUnsafe(stored.length + added.length * 4);
  let [read, written, last] = [0, 0, -1];
  for (let index = 0; read < stored.length || index < added.length;) {
    const nextStored = read < stored.length ? stored.readUInt32BE(read) : Infinity;
    const hash = Math.min(nextStored, added[index] ?? Infinity);
    if (hash === nextStored) read += 4;
    else index++;
    if (hash !== last) written = all.writeUInt32BE((last = hash), written);
  }
  return written === all.length ? all : all.subarray(0, written);
}

function updateRegister(registers: Uint8Array, hash: number): void {
  const index = hash >>> rankBits;
  registers[index] = Math.max(registers[index] ?? 0, Math.min(Math.clz32(hash << indexBits), rankBits) + 1);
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
