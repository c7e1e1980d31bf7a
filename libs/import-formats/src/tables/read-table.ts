import { type BatchSource, flatMapItems } from '../batches';
import { type ColumnMapping, fieldsOf } from '../links/columns';
import { readLinks } from '../links/read-links';
import { formulaGuards } from '../links/tools';
import type { ImportOptions } from '../options';
import { problem, quote } from '../problems';
import type { ParsedFile, ProblemRecord } from '../records';
import { readRules } from '../rules/read-rules';
import { redirectionRow } from '../rules/redirection';
import { wpRewriteRule } from '../rules/wp-rewrite';
import { UnreadableFile } from '../unreadable-file';
import type { Layout } from './layout';
import { faultOf, looksLikeUrl, type Row } from './row';

interface Table {
  container: 'csv' | 'xlsx';
  size: number;
  rows: BatchSource<Row>;
  layout: Layout;
}

export function readTable({ container, size, rows, layout }: Table, options: ImportOptions): Promise<ParsedFile> {
  const { header, names } = layout;
  const width = header && container === 'csv' ? header.cells.length : Infinity;
  // Concatenated files repeat their header.
  const isData = ({ line, cells }: Row): boolean =>
    line > (header?.line ?? 0) && !header?.cells.every((name, at) => name === cells[at]?.replace(/^\uFEFF/, ''));
  const eachRow = <Item>(convert: (row: Row) => Item): BatchSource<Item | ProblemRecord> =>
    flatMapItems<Row, Item | ProblemRecord>(rows, (row) => {
      if (!isData(row)) return [];
      const fault = faultOf(row, width);
      return fault === undefined ? convert(row) : problem(row.line, 'invalid-row', fault);
    });

  if (layout.holds === 'rules') {
    const convert = layout.tool === 'redirection' ? redirectionRow : wpRewriteRule;
    const named = (cells: string[]): Record<string, string | undefined> =>
      Object.fromEntries(names.map((name, at) => [name, cells[at]?.replaceAll('\0', '').trim()]));
    const rules = eachRow(({ line, cells }) => convert(line, named(cells)));
    return readRules(layout.tool, size, rules);
  }

  refuseDuplicateColumns(layout, options);
  const format = options.format ?? layout.tool ?? container;
  const links = eachRow(({ line, cells }) => ({ line, fields: fieldsOf(cells, layout.columns) }));
  const source = {
    format,
    async *rows() {
      if (header && layout.likelyKeys !== undefined) yield [missingKeysNote(header, layout.likelyKeys)];
      yield* links();
    },
    exact: format === 'waypost' && header?.cells.every((name) => name === name.trim()),
    formulaGuard: formulaGuards[layout.tool ?? format],
  };
  return readLinks(source, options);
}

/** Generated keys in place of the file's own would break every link, and nothing else would warn of it. */
function missingKeysNote({ line, cells }: Row, column: number): ProblemRecord {
  const fix = `If ${quote(cells[column] ?? '')} holds them, set columns to key:${column + 1}.`;
  return problem(line, 'note-keys', `No header names the keys, so new ones are generated. ${fix}`);
}

function refuseDuplicateColumns({ header, names, columns }: Layout & { holds: 'links' }, options: ImportOptions): void {
  for (const field of options.columns ? [] : (['url', 'key'] as const)) {
    const first = columns.get(field) ?? -1;
    const second = names.indexOf(names[first] ?? '?', first + 1);
    if (second < 0) continue;
    const detail = `Two columns are named ${quote(header?.cells[first] ?? '')}.`;
    const fix = `Set columns to ${field}:${first + 1} or ${field}:${second + 1}.`;
    throw new UnreadableFile('ambiguous-columns', `${detail} ${fix}`, header?.line);
  }
}

/** Says why no layout was found in these first rows, and which option would help. */
export function noLayoutError(rows: Row[], mapping: ColumnMapping): UnreadableFile {
  const widest = rows.reduce<Row | undefined>((a, b) => (a && a.cells.length >= b.cells.length ? a : b), undefined);
  const seen = `The table begins with ${widest?.cells.slice(0, 12).map(quote).join(', ') ?? 'nothing'}.`;
  if (mapping.size > 0) {
    const wanted = [...mapping.values(), ...(mapping.has('url') ? [] : ['url'])].map(quote).join(', ');
    return new UnreadableFile('invalid-option', `columns: no header has all of ${wanted}. ${seen}`, widest?.line);
  }
  const url = rows.map(({ cells }) => cells.findLastIndex(looksLikeUrl)).find((at) => at >= 0);
  if (url === undefined) {
    const fix = 'Set format if it is one that Waypost reads, or columns if it is a table.';
    return new UnreadableFile('unknown-format', `No links or rules were found at the start of the file. ${fix}`);
  }
  const fix = `Set columns, by name or by number, such as url:${url + 1},key:${url === 0 ? 2 : 1}.`;
  return new UnreadableFile('ambiguous-columns', `No header names the destination. ${seen} ${fix}`, widest?.line);
}
