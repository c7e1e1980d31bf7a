import { type RawBuilder, sql } from 'kysely';

type Cell<Row> = (row: Row) => string | number | boolean | null | undefined;

/**
 * Sends a column of many rows as a text[], for `unnest`. This is cheaper than an array parameter, which must be escaped,
 * and than a JSON record set, which is parsed twice. No cell may contain a line break (JSON never does) or be exactly
 * U+001E, which stands for null.
 */
export function textArray<Row>(rows: Row[], cell: Cell<Row>): RawBuilder<unknown> {
  const text = rows.map((row) => cell(row) ?? '\x1e').join('\n');
  // string_to_array turns an empty string into no rows, but here it means one row with an empty cell.
  return rows.length === 1 && text === '' ? sql`array['']` : sql`string_to_array(${text}, chr(10), chr(30))`;
}

/** Like `textArray`, for a select list. */
export function textColumn<Row>(rows: Row[], cell: Cell<Row>): RawBuilder<string> {
  return sql`unnest(${textArray(rows, cell)})`;
}

export function timeColumn<Row>(rows: Row[], millisecondsOf: (row: Row) => number): RawBuilder<Date> {
  return sql`timestamptz 'epoch' + ${textColumn(rows, millisecondsOf)}::bigint * interval '1 millisecond'`;
}
