import { yieldIfDue } from '@waypost/concurrency';
import type { ImportFile } from '../records';

const sliceBytes = 65_536;

/** Reads a file in small slices, so that parsing it does not block the event loop. */
export async function* slicesOf(file: Pick<ImportFile, 'read'>): AsyncGenerator<Buffer> {
  for await (const chunk of file.read()) {
    for (let start = 0; start < chunk.length; start += sliceBytes) {
      yield Buffer.from(chunk.buffer, chunk.byteOffset + start, Math.min(sliceBytes, chunk.length - start));
      await yieldIfDue();
    }
  }
}

export async function firstBytes(file: ImportFile, count: number): Promise<Buffer> {
  const slices: Buffer[] = [];
  let length = 0;
  for await (const slice of slicesOf(file)) {
    slices.push(slice);
    length += slice.length;
    if (length >= count) break;
  }
  return Buffer.concat(slices, Math.min(length, count));
}
