import { limits } from '@waypost/domain';
import type { ImportOptions } from './options';
import { readText } from './read-text';
import { readWorkbook } from './read-workbook';
import type { ImportFile, ImportRecord, ParsedFile } from './records';
import { firstBytes } from './text/bytes';
import { encodingOf } from './text/encoding';
import { decode } from './text/text';
import { checkSize, UnreadableFile } from './unreadable-file';

export interface Import extends Omit<ParsedFile, 'records'> {
  /** The same records in the same order, each time that it is iterated. */
  records: AsyncIterable<ImportRecord>;
}

/** Unsupported kinds of file that people often upload, identified by their first bytes. */
const unsupportedFiles: [RegExp, string][] = [
  [/^(?:1f8b|425a68..3141|fd377a58|28b52ffd|377abcaf)/, 'The file is compressed. Unpack it first.'],
  [/^d0cf11e0/, 'This is an old Excel file, or one with a password. Save it as plain xlsx or CSV.'],
  [/^255044462d/, 'A PDF cannot be imported. Export the links as CSV.'],
];

/** Reads the file to its end, so that UnreadableFile is thrown here and never while its records are read. */
export async function readImport(file: ImportFile, options: ImportOptions = {}): Promise<Import> {
  const { format, holds, records } = await read(file, options);
  async function* oneByOne(): AsyncGenerator<ImportRecord> {
    for await (const batch of records()) for (const record of batch) yield record;
  }
  return { format, holds, records: { [Symbol.asyncIterator]: oneByOne } };
}

async function read(file: ImportFile, options: ImportOptions): Promise<ParsedFile> {
  checkSize('A file', file.size, limits.importBytes);
  const start = await firstBytes(file, 1024);
  const signature = start.toString('hex', 0, 8);
  const refusal = unsupportedFiles.find(([magicBytes]) => magicBytes.test(signature))?.[1];
  if (refusal) throw new UnreadableFile('unknown-format', refusal);
  if (/^504b0[35]0[46]/.test(signature)) return readWorkbook(file, options);
  if (options.format === 'xlsx') throw new UnreadableFile('invalid-option', 'format: the file is no xlsx workbook.');
  return readText(decode(file, await encodingOf(file, start, options.encoding)), file.size, options);
}
