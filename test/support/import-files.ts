import { crc32, deflateRawSync } from 'node:zlib';
import {
  type ImportFile,
  type ImportOptions,
  type ImportRecord,
  readImport,
  UnreadableFile,
} from '@waypost/import-formats';

export type Content = string | Uint8Array;

/** Small chunks by default, so that rows, tokens and characters are cut in the middle. */
export function fileOf(content: Content, chunkBytes = 61): ImportFile {
  const bytes = Buffer.from(content);
  const step = bytes.length > 20_000 ? 65_536 : chunkBytes;
  return {
    size: bytes.length,
    async *read() {
      for (let at = 0; at < bytes.length; at += step) yield await Promise.resolve(bytes.subarray(at, at + step));
    },
  };
}

export async function readAll(content: Content, options?: ImportOptions, chunkBytes?: number) {
  const { format, holds, records } = await readImport(fileOf(content, chunkBytes), options);
  const all: ImportRecord[] = [];
  for await (const record of records) all.push(record);
  return {
    format,
    holds,
    records: all,
    /** The records without their line numbers, and with their settings flattened into them. */
    links: all
      .filter((one) => one.kind === 'link')
      .map(({ kind, line, settings, ...link }) => ({ ...link, ...settings })),
    rules: all.filter((one) => one.kind === 'rule'),
    problems: all.filter((one) => one.kind === 'problem').map(({ line, code }) => [line, code]),
  };
}

/** The code and message with which a file is refused. */
export async function faultIn(content: Content | ImportFile, options?: ImportOptions): Promise<string> {
  try {
    await readImport(typeof content === 'object' && 'read' in content ? content : fileOf(content), options);
    return 'none';
  } catch (error) {
    if (error instanceof UnreadableFile) return `${error.code}: ${error.message}`;
    throw error;
  }
}

/** `statedSize` lets a part lie about how large it is. */
export function zipOf(parts: Record<string, string>, statedSize = (size: number) => size): Buffer {
  const numbers = (width: 2 | 4, ...values: number[]) => {
    const bytes = Buffer.alloc(width * values.length);
    for (const [at, value] of values.entries()) bytes.writeUIntLE(value, at * width, width);
    return bytes;
  };
  let [files, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [name, text] of Object.entries(parts)) {
    const packed = deflateRawSync(text);
    const sizes = numbers(4, crc32(text), packed.length, statedSize(Buffer.byteLength(text)));
    const facts = Buffer.concat([numbers(2, 20, 0, 8, 0, 33), sizes, numbers(2, name.length, 0)]);
    const place = [numbers(2, 0, 0, 0), numbers(4, 0, files.length), Buffer.from(name)];
    directory = Buffer.concat([directory, numbers(4, 0x02014b50), numbers(2, 20), facts, ...place]);
    files = Buffer.concat([files, numbers(4, 0x04034b50), facts, Buffer.from(name), packed]);
  }
  const count = Object.keys(parts).length;
  const end = [numbers(4, 0x06054b50, 0), numbers(2, count, count), numbers(4, directory.length, files.length)];
  return Buffer.concat([files, directory, ...end, numbers(2, 0)]);
}

/** A string is a shared text, a number a number, and `{ xml }` a cell's attributes and content as they are. */
type Cell = string | number | { xml: string } | null;

/** The parts of a workbook. Cell style 1 is a date, and 2 a number of three digits. */
export function workbookParts(sheets: Record<string, Cell[][]>): Record<string, string> {
  const texts: string[] = [];
  const cellOf = (cell: Cell, place: string) => {
    if (cell === null) return '';
    if (typeof cell === 'object') return `<c r="${place}" ${cell.xml}</c>`;
    if (typeof cell === 'number') return `<c r="${place}"><v>${cell}</v></c>`;
    return `<c r="${place}" t="s"><v>${texts.push(cell.replaceAll('&', '&amp;')) - 1}</v></c>`;
  };
  const rowOf = (cells: Cell[], row: number) =>
    `<row r="${row + 1}">${cells.map((cell, at) => cellOf(cell, `${'ABCDEFGH'.charAt(at)}${row + 1}`)).join('')}</row>`;
  const names = Object.keys(sheets);
  const related = (id: string) => `<Relationship Id="${id}" Type="x/${id}" Target="${id}.xml"/>`;
  return {
    'xl/workbook.xml': `<workbook><sheets>${names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${['sharedStrings', 'styles', ...names].map(related).join('')}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      Object.entries(sheets).map(([name, rows]) => [
        `xl/${name}.xml`,
        `<worksheet><sheetData>${rows.map(rowOf).join('')}</sheetData></worksheet>`,
      ]),
    ),
    'xl/sharedStrings.xml': `<sst>${texts.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
  };
}
