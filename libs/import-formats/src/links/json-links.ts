import type { BatchSource } from '../batches';
import type { ImportFormat } from '../options';
import { problem } from '../problems';
import type { ProblemRecord } from '../records';
import { looksLikeUrl, normaliseHeading } from '../tables/row';
import { cellOf, isObject, type JsonPart } from '../text/json';
import { UnreadableFile } from '../unreadable-file';
import { type ColumnMapping, type Columns, columnsOf, fieldsOf } from './columns';
import type { LinkRow } from './fields';
import type { LinkSource } from './read-links';

/** Reads objects whose property names are column headings, or bare URLs. */
export function jsonLinks(parts: BatchSource<JsonPart>, format: ImportFormat, mapping: ColumnMapping): LinkSource {
  async function* rows(): AsyncGenerator<(LinkRow | ProblemRecord)[]> {
    const rowOf = rowReader(mapping);
    let [count, total, totalLine] = [0, 0, 1];
    for await (const batch of parts()) {
      const items = batch.filter(({ envelope }) => !envelope);
      count += items.length;
      for (const { value, envelope, line } of batch) {
        if (!envelope || !isObject(value)) continue;
        [total, totalLine] = [Number(cellOf(value.total)), line];
        if (Number(cellOf(value.waypost)) > 1)
          throw new UnreadableFile('unknown-format', 'A newer Waypost wrote this file.');
      }
      yield items.map(rowOf);
    }
    const detail = `The file holds ${count} of ${total} links. Fetch the other pages too.`;
    if (total > count) yield [problem(totalLine, 'note-incomplete', detail)];
  }
  return { format, rows, exact: format === 'waypost' };
}

/** Shlink's API keeps some fields one level down. */
function flatten({ meta, visitsSummary, ...rest }: Record<string, unknown>): Record<string, unknown> {
  return { ...(isObject(meta) && meta), ...(isObject(visitsSummary) && { visits: visitsSummary.total }), ...rest };
}

function rowReader(mapping: ColumnMapping): (part: JsonPart) => LinkRow | ProblemRecord {
  let cached: { shape: string; columns: Columns } | undefined;
  return ({ line, value }) => {
    if (typeof value === 'string') return { line, fields: { url: value } };
    if (!isObject(value)) return problem(line, 'invalid-row', 'The item is neither an object nor a URL.');
    const item = 'meta' in value || 'visitsSummary' in value ? flatten(value) : value;
    const [names, cells] = [Object.keys(item), Object.values(item).map(cellOf)];
    const shape = names.join();
    if (cached?.shape !== shape) {
      cached = { shape, columns: columnsOf(names.map(normaliseHeading), mapping, (at) => looksLikeUrl(cells[at])) };
    }
    return { line, fields: fieldsOf(cells, cached.columns) };
  };
}
