import { type RawBuilder, sql } from 'kysely';

type Cell<Row> = (row: Row) => string | number | boolean | null | undefined;

/**
 * A column of many rows as a text[], for `unnest`. Unlike an array parameter or a JSON record set, it is neither escaped
 * here nor parsed twice there. No cell may hold a line end, which JSON never does, or be just the character for null.
 */
export function textArray<Row>(rows: Row[], cell: Cell<Row>): RawBuilder<unknown> {
  const text = rows.map((row) => cell(row) ?? '\x1e').join('\n');
  // An empty text would make no rows, where it stands for one row with an empty cell.
  return rows.length === 1 && text === '' ? sql`array['']` : sql`string_to_array(${text}, chr(10), chr(30))`;
}

/** The same, for a select list. */
export function textColumn<Row>(rows: Row[], cell: Cell<Row>): RawBuilder<string> {
  return sql`unnest(${textArray(rows, cell)})`;
}

export function timeColumn<Row>(rows: Row[], millisecondsOf: (row: Row) => number): RawBuilder<Date> {
  return sql`timestamptz 'epoch' + ${textColumn(rows, millisecondsOf)}::bigint * interval '1 millisecond'`;
}
