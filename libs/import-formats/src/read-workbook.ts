import { buffer } from 'node:stream/consumers';
import { limits } from '@waypost/domain';
import { firstItems } from './batches';
import { importFormatLimits } from './limits';
import { parseMapping } from './links/columns';
import type { ImportOptions } from './options';
import { quote } from './problems';
import type { ImportFile, ParsedFile } from './records';
import { type Layout, layoutByContent, layoutByHeader } from './tables/layout';
import { noLayoutError, readTable } from './tables/read-table';
import type { Row } from './tables/row';
import { type Sheet, sheetsOf } from './tables/workbook';
import { checkSize, UnreadableFile } from './unreadable-file';

/** Reads the sheet that is asked for, or else the only visible one that holds links or rules. */
export async function readWorkbook(file: ImportFile, options: ImportOptions): Promise<ParsedFile> {
  checkSize('A workbook', file.size, limits.importWorkbookBytes);
  const all = await sheetsOf(await buffer(file.read()));
  const mapping = parseMapping(options.columns);
  const format = options.format === 'xlsx' ? undefined : options.format;

  const found: (Sheet & { layout: Layout })[] = [];
  let firstRows: Row[] = [];
  for (const sheet of options.sheet ? [findSheet(all, options.sheet)] : all.filter(({ hidden }) => !hidden)) {
    const rows = await firstItems(sheet.rows, importFormatLimits.headRows);
    if (firstRows.length === 0) firstRows = rows;
    const hasOneColumn = mapping.size === 0 && rows.every(({ cells }) => cells.length === 1);
    const layout =
      layoutByHeader(rows, mapping, format) ??
      layoutByContent(rows, hasOneColumn ? parseMapping('url:1') : mapping, format);
    if (layout) found.push({ ...sheet, layout });
    if (found.length > 1) {
      const detail = `The sheets ${namesOf(found)} can both be imported. Set sheet to one.`;
      throw new UnreadableFile('ambiguous-sheet', detail);
    }
  }
  const [sheet] = found;
  if (sheet) return readTable({ container: 'xlsx', size: file.size, ...sheet }, { ...options, format });
  if (firstRows.length === 0) throw new UnreadableFile('empty-file', 'The sheet is empty.');
  throw noLayoutError(firstRows, mapping);
}

function findSheet(sheets: Sheet[], wanted: string): Sheet {
  const sheet = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  throw new UnreadableFile('invalid-option', `sheet: there is no ${quote(wanted)}, only ${namesOf(sheets)}.`);
}

function namesOf(sheets: Sheet[]): string {
  return sheets
    .slice(0, 20)
    .map(({ name }) => quote(name))
    .join(' and ');
}
