import { type BatchSource, flatMapItems } from '../batches';
import type { ImportFormat, ImportOptions } from '../options';
import type { ParsedFile, ProblemRecord } from '../records';
import { CountParser } from './count-parser';
import { DateParser } from './date-parser';
import { type CellType, type Field, fieldNames, type Fields, fieldSpecs, type LinkRow } from './fields';
import { linkRecords } from './link-row';

export interface LinkSource {
  format: ImportFormat;
  rows: BatchSource<LinkRow | ProblemRecord>;
  /** Keep free text exactly as written, without trimming or normalising it. */
  exact?: boolean;
  /** Matches the quote that the writer put before a cell so that spreadsheets do not run it as a formula. */
  formulaGuard?: RegExp;
}

const tagSeparators: Partial<Record<ImportFormat, string>> = { shlink: '|', dub: ',' };

const fieldsOfType = (type: CellType): Field[] => fieldNames.filter((field) => fieldSpecs[field].type === type);
const [timeFields, countFields] = [fieldsOfType('time'), fieldsOfType('count')];

/** Makes a first pass over the rows, to find any fault of the whole file and to learn its date and number formats. */
export async function readLinks(source: LinkSource, options: ImportOptions): Promise<ParsedFile> {
  const { format, rows } = source;
  const [dates, counts] = [new DateParser(options), new CountParser(options)];
  for await (const batch of rows()) {
    for (const row of batch) {
      if (row.kind) continue;
      const { line, fields } = row;
      for (const field of timeFields) dates.observe(fields[field], line);
      for (const field of countFields) counts.observe(fields[field], line);
    }
  }
  dates.resolveFormat();
  counts.resolveFormat();

  const context = { dates, counts, base: options.base, tagSeparator: tagSeparators[format] };
  const records = flatMapItems(rows, (row) =>
    row.kind ? [row] : linkRecords({ line: row.line, fields: cleanFields(row.fields, source) }, context),
  );
  return { format, holds: 'links', records };
}

function cleanFields(written: Fields, { format, exact, formulaGuard }: LinkSource): Fields {
  const fields: Fields = {};
  for (const name in written) {
    const field = name as Field;
    const { type } = fieldSpecs[field];
    let text = written[field] ?? '';
    const isAscii = !/[^ -~]/.test(text);
    if (!exact || type !== 'text') text = (isAscii ? text : text.replaceAll('\0', '')).trim();
    // A destination keeps its bytes, because a normalised URL may lead to another page.
    if (!isAscii && !exact && type !== 'url') text = text.normalize('NFC');
    if (formulaGuard?.test(text)) text = text.slice(1);
    if (text !== '') fields[field] = text;
  }
  if (format === 'pretty-links' && written.forwardQuery !== undefined) fields.forwardQuery ??= 'off';
  if (format === 'kutt') {
    // Kutt has no titles, so its descriptions serve as titles.
    fields.title ??= fields.notes;
    fields.notes = undefined;
  }
  return fields;
}
