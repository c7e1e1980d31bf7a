import { flatMapItems } from '../batches';
import { problem } from '../problems';
import { type InsertedRow, readInserts } from '../tables/inserts';
import { readSql } from '../text/sql';
import type { TextSource } from '../text/text';
import { UnreadableFile } from '../unreadable-file';
import type { LinkSource } from './read-links';

const defaultColumns = ['keyword', 'url', 'title', 'timestamp', 'ip', 'clicks'];

/** `head` is the start of the dump, which shows its SQL dialect. */
export function yourlsDump(text: TextSource, head: string): LinkSource {
  const backslashes = !/^(?:PRAGMA |-- PostgreSQL|(?:\/\*!\d+ )?SET .*NO_BACKSLASH_ESCAPES)/m.test(head);
  async function* inserted(): AsyncGenerator<InsertedRow[]> {
    let found = false;
    for await (const rows of readInserts(readSql(text, backslashes), /url$/i)) {
      const links = rows.filter(({ columns }) => columns?.includes('keyword') ?? true);
      found ||= links.length > 0;
      yield links;
    }
    if (!found) throw new UnreadableFile('unknown-format', "The dump inserts nothing into YOURLS's table of URLs.");
  }

  const rows = flatMapItems(inserted, ({ line, columns = defaultColumns, values, computed }) => {
    if (computed)
      return problem(line, 'invalid-row', 'The row holds an SQL expression, and only plain values are read.');
    if (values.length !== columns.length) {
      return problem(line, 'invalid-row', `The row has ${values.length} values for ${columns.length} columns.`);
    }
    const [key, url, title, createdAt, , clicks] = defaultColumns.map((name) => values[columns.indexOf(name)]);
    if (!key) return problem(line, 'invalid-key', 'key: the row has no keyword');
    return { line, fields: { key, url, title, createdAt, clicks } };
  });
  return { format: 'yourls', rows };
}
