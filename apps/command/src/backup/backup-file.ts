import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, openSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';

// A backup is gzipped JSON, one entry a line: a header, the data, and the SHA-256 of all the lines before the last.

const format = 'waypost-backup';
/** Raise it when an older release could no longer read the entries. Every earlier version stays readable. */
const version = 1;
const maxLineCharacters = 8_000_000;

const formatSchema = z.object({ format: z.literal(format), version: z.int() });
const name = z.string().regex(/^\w{1,63}$/);

const headerSchema = z.object({
  kind: z.literal('header'),
  createdAt: z.iso.datetime(),
  migrations: z.array(z.string()),
  /** The highest schema version of each type of event. */
  events: z.record(z.string(), z.int()),
  position: z.int(),
});

const entrySchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('table'),
    name,
    columns: z.array(name),
    partitions: z.array(z.object({ name, from: z.string(), to: z.string() })),
    /** The last value of each column's sequence. */
    sequences: z.record(name, z.string()),
  }),
  /** Rows of the preceding table entry, in the text format of COPY. */
  z.object({ kind: z.literal('rows'), text: z.string() }),
  z.object({ kind: z.literal('spent-clicks'), counts: z.array(z.object({ id: z.string(), clicks: z.int() })) }),
]);

const endSchema = z.object({ kind: z.literal('end'), sha256: z.string() });

export type Header = z.output<typeof headerSchema>;
export type Entry = z.output<typeof entrySchema>;
export type TableEntry = Extract<Entry, { kind: 'table' }>;

/** A reason not to back up or restore, which the operator can act on. */
export class BackupError extends Error {}

export function fromNewerRelease(what: string): BackupError {
  return new BackupError(`${what} was written by a newer Waypost. Use that release, or a later one`);
}

export async function writeBackupFile(path: string, header: Header, entries: AsyncIterable<Entry>): Promise<void> {
  const hash = createHash('sha256');
  const lineOf = (value: object): string => {
    const line = `${JSON.stringify(value)}\n`;
    hash.update(line);
    return line;
  };
  async function* lines(): AsyncGenerator<string> {
    yield lineOf({ format, version, ...header });
    for await (const entry of entries) yield lineOf(entry);
    yield `${JSON.stringify({ kind: 'end', sha256: hash.digest('hex') })}\n`;
  }
  // Opened first, so that the file cannot appear after a failure has been cleaned up.
  const fd = openSync(path, 'wx', 0o600);
  await pipeline(lines, createGzip({ level: 3 }), createWriteStream(path, { fd, flush: true }));
}

/** Yields the header and then the entries. They are known to be intact only once it has ended without throwing. */
export async function* readBackupFile(path: string, progress: (bytes: number) => void): AsyncGenerator<Header | Entry> {
  const hash = createHash('sha256');
  let state: 'new' | 'open' | 'ended' = 'new';
  try {
    for await (const line of linesOf(path, progress)) {
      const value: unknown = JSON.parse(line);
      const end = endSchema.safeParse(value).data;
      if (state === 'new') {
        if (formatSchema.parse(value).version > version) throw fromNewerRelease('The backup');
        state = 'open';
        yield headerSchema.parse(value);
      } else if (state === 'ended') throw new Error('it goes on after its end');
      else if (!end) yield entrySchema.parse(value);
      else if (end.sha256 === hash.copy().digest('hex')) state = 'ended';
      else throw new Error('its checksum does not match');
      hash.update(line).update('\n');
    }
    if (state !== 'ended') throw new Error('its end is missing');
  } catch (error) {
    if (error instanceof BackupError || (error instanceof Error && 'syscall' in error)) throw error;
    if (state === 'new') throw new BackupError('The file is not a Waypost backup, or is damaged');
    // A parser's message may quote the data, including secrets.
    const unparsed = error instanceof SyntaxError || error instanceof z.ZodError;
    throw new BackupError(`The backup is damaged: ${unparsed ? 'a line cannot be read' : (error as Error).message}`);
  }
}

async function* linesOf(path: string, progress: (bytes: number) => void): AsyncGenerator<string> {
  const [file, text] = [createReadStream(path), createGunzip({ chunkSize: 65_536 }).setEncoding('utf8')];
  // A failure also ends `text`, and is thrown from the loop.
  pipeline(file, text).catch(() => undefined);
  let rest = '';
  for await (const chunk of text as AsyncIterable<string>) {
    const [first = '', ...others] = chunk.split('\n');
    const lines = [rest + first, ...others];
    rest = lines.pop() ?? '';
    if (rest.length > maxLineCharacters) throw new Error('a line is too long');
    progress(file.bytesRead);
    yield* lines;
  }
  if (rest !== '') throw new Error('its last line is cut short');
}
