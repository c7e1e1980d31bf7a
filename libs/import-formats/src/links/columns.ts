import { editableSettingNames } from '@waypost/domain';
import { quote } from '../problems';
import { normaliseHeading } from '../tables/row';
import { UnreadableFile } from '../unreadable-file';
import { type Field, fieldNames, type Fields, fieldSpecs } from './fields';

export type Columns = Map<Field, number>;
/** The column that the user has chosen for a field, by name or by number. */
export type ColumnMapping = Map<Field, string>;

const headingsByField = fieldNames.map((field) => {
  const headings = fieldSpecs[field].headings.split(' ');
  const isSetting = editableSettingNames.some((name) => name === field);
  return [field, isSetting ? [...new Set([...headings, normaliseHeading(field)])] : headings] as const;
});

export function parseMapping(option = ''): ColumnMapping {
  const pairs = option.split(/,(?=[^,]*:)/).filter((pair) => pair.trim() !== '');
  return new Map(
    pairs.map((pair) => {
      const [, name = '', column = ''] = /^([^:]*):(.*)$/s.exec(pair) ?? [];
      const field = fieldNames.find((one) => normaliseHeading(one) === normaliseHeading(name));
      if (field) return [field, column.trim()];
      const detail = `columns: ${quote(pair)} is not field:column. The fields are ${fieldNames.join(', ')}.`;
      throw new UnreadableFile('invalid-option', detail);
    }),
  );
}

/** The index of a mapping's column, or -1 if the header lacks it. */
export function indexIn(names: string[], column: string): number {
  const named = normaliseHeading(column) === '' ? -1 : names.indexOf(normaliseHeading(column));
  return named < 0 && /^[1-9]\d{0,3}$/.test(column) ? Number(column) - 1 : named;
}

/** Assigns columns to fields. `names` are normalised. `holdsUrls` tells whether a column really contains URLs. */
export function columnsOf(names: string[], mapping: ColumnMapping, holdsUrls: (index: number) => boolean): Columns {
  const columns: Columns = new Map();
  for (const [field, column] of mapping) if (indexIn(names, column) >= 0) columns.set(field, indexIn(names, column));
  const free = (candidates: readonly string[]): number[] =>
    candidates.map((name) => names.indexOf(name)).filter((at) => at >= 0 && ![...columns.values()].includes(at));

  for (const [field, candidates] of headingsByField) {
    if (mapping.has(field)) continue;
    const found = free(candidates);
    // A column named "Link" holds the short link whenever another column may hold the destination.
    const proven = field === 'url' ? found.find((at) => !names[at]?.startsWith('link') && holdsUrls(at)) : undefined;
    const index = proven ?? found[0];
    if (index !== undefined) columns.set(field, index);
  }
  const [address] = free(['source', 'url']).filter((at) => names[at] === 'url' || names.includes('target'));
  const hasAddress = (['key', 'shortUrl'] as const).some((field) => columns.has(field) || mapping.has(field));
  if (address !== undefined && !hasAddress) columns.set('shortUrl', address);
  return columns;
}

export function fieldsOf(cells: string[], columns: Columns): Fields {
  const fields: Fields = {};
  columns.forEach((index, field) => {
    fields[field] = cells[index] ?? '';
  });
  return fields;
}
