import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '@waypost/database';

const chunkBytes = 256 * 1024;

/** Uploaded files are stored in PostgreSQL, because the process that imports one may be on another machine. */
@Injectable()
export class ImportFiles {
  constructor(private readonly database: Database) {}

  async store(id: string, body: AsyncIterable<Buffer>): Promise<{ size: number; digest: string }> {
    const hash = createHash('sha256');
    let [size, ordinal] = [0, 0];
    for await (const bytes of inChunks(body)) {
      hash.update(bytes);
      size += bytes.length;
      await this.database.insertInto('import_chunks').values({ import_id: id, ordinal: ordinal++, bytes }).execute();
    }
    return { size, digest: hash.digest('base64url') };
  }

  async *read(id: string, size: number): AsyncGenerator<Buffer> {
    const chunks = this.database.selectFrom('import_chunks').select('bytes').where('import_id', '=', id);
    for (let ordinal = 0, read = 0; read < size; ordinal++) {
      const { bytes } = await chunks.where('ordinal', '=', ordinal).executeTakeFirstOrThrow();
      read += bytes.length;
      yield bytes;
    }
  }
}

async function* inChunks(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pending: Buffer[] = [];
  let bytes = 0;
  for await (const piece of pieces) {
    pending.push(piece);
    bytes += piece.length;
    if (bytes < chunkBytes) continue;
    yield Buffer.concat(pending);
    [pending, bytes] = [[], 0];
  }
  if (bytes > 0) yield Buffer.concat(pending);
}
