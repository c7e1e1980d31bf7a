import { pipeline, type Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { OutboundError } from './outbound-error';

export const acceptEncoding = 'gzip, br';

const decoders = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

/** Decompresses as it reads. It stops after `maxBytes` of decompressed data, or when `stopWhen` returns true. */
export async function readBody(
  source: Readable,
  encoding: string,
  maxBytes: number,
  stopWhen?: (chunk: Buffer) => boolean,
): Promise<Buffer> {
  const decoder = decoders.get(encoding.trim().toLowerCase());
  if (!decoder && /gzip|deflate|br|zstd|compress/i.test(encoding)) throw new OutboundError('bad-response');
  const decoded = decoder ? pipeline(source, decoder(), () => undefined) : source;

  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of decoded as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > maxBytes || stopWhen?.(chunk)) break;
  }
  return Buffer.concat(chunks, Math.min(size, maxBytes));
}
