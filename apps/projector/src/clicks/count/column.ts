import { type RawBuilder, sql } from 'kysely';

/**
 * One text column of many rows, for a select list. This is several times cheaper, at both ends, than arrays or JSON.
 * No value may hold a control character: two of them stand for the separator and for null.
 */
export function column<Row>(rows: Row[], valueOf: (row: Row) => string | number | null): RawBuilder<string> {
  const text = rows.map((row) => valueOf(row) ?? '\x1e').join('\x1f');
  // An empty text would be taken for no rows at all.
  if (rows.length === 1 && text === '') return sql`''::text`;
  return sql`unnest(string_to_array(${text}, chr(31), chr(30)))`;
}

export function timeColumn<Row>(rows: Row[], millisecondsOf: (row: Row) => number): RawBuilder<Date> {
  return sql`timestamptz 'epoch' + ${column(rows, millisecondsOf)}::bigint * interval '1 millisecond'`;
}
