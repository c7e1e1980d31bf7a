import { importFormatLimits } from './limits';
import { parseMapping } from './links/columns';
import { readLinks } from './links/read-links';
import { urlList } from './links/url-list';
import { wordpressExport } from './links/wordpress-export';
import { yourlsDump } from './links/yourls-dump';
import type { ImportOptions } from './options';
import { readJsonFile } from './read-json';
import type { ParsedFile } from './records';
import { htaccess, isApacheDirective } from './rules/htaccess';
import { readRules } from './rules/read-rules';
import { isRedirectsLine, redirectsFile } from './rules/redirects-file';
import { readCsv } from './tables/csv';
import { csvHead } from './tables/csv-layout';
import { noLayoutError, readTable } from './tables/read-table';
import { looksLikeUrl } from './tables/row';
import { firstCharacters, isComment, lineEnd, type TextSource } from './text/text';
import { UnreadableFile } from './unreadable-file';

const json = /^(?:\{\s*["}'/]|\[\s*(?:[[{\]]|"[^"\n]*"\s*[,\]]))/;
const sql = /^(?:(?:INSERT|REPLACE)(?: IGNORE)? INTO|CREATE TABLE|DROP TABLE|\/\*M?!\d)/i;

/** Detects the format from the start of the text, unless the options name it. */
export async function readText(text: TextSource, size: number, options: ImportOptions): Promise<ParsedFile> {
  const head = await firstCharacters(text, importFormatLimits.headCharacters);
  const start = head.trimStart();
  if (start === '' && head.length < importFormatLimits.headCharacters)
    throw new UnreadableFile('empty-file', 'The file is empty.');
  const lines = start
    .split(lineEnd)
    .map((line) => line.trim().slice(0, 4000))
    .filter((line) => line !== '' && !isComment(line));
  const fractionOfLines = (test: (line: string) => boolean): number => lines.filter(test).length / lines.length;
  const asRedirects = (): Promise<ParsedFile> => readRules('redirects', size, redirectsFile(text));
  const asHtaccess = (): Promise<ParsedFile> => readRules('htaccess', size, htaccess(text, options.base));
  const { format } = options;

  if (format === 'redirects') return asRedirects();
  if (format === 'htaccess') return asHtaccess();
  if (format === 'urls') return readLinks(urlList(text), options);
  if (format === 'json' || (format !== 'csv' && json.test(start))) return readJsonFile(text, size, options);
  if (format === 'wordpress' || (!format && /^<(?:\?xml|rss|!)/i.test(start) && !/^<!doctype html/i.test(start))) {
    return readLinks(wordpressExport(text), options);
  }
  if (/^<(?:!doctype html|html)/i.test(start)) {
    throw new UnreadableFile('unknown-format', 'The file is a web page, perhaps one that asks you to sign in.');
  }
  // This comes before CSV, because a comment in a _redirects file may look like a header.
  if (!format && !options.columns && isRedirectsLine(lines[0] ?? '')) return asRedirects();

  const mapping = parseMapping(options.columns);
  const { delimiter, rows, layout } = csvHead(head, mapping, options);
  const isDump = (format ?? 'yourls') === 'yourls' && lines.some((line) => sql.test(line));
  const isApache = !format && lines.some(isApacheDirective);
  const hasHeader = layout?.header && !/^\s*(?:#|--|`)/.test(layout.header.cells[0] ?? '') && layout.score > 1;
  if (isDump && !(hasHeader && fractionOfLines((line) => /\);?,?$|;$/.test(line)) < 0.2))
    return readLinks(yourlsDump(text, head), options);
  if (isApache && !hasHeader) return asHtaccess();
  if (layout) return readTable({ container: 'csv', size, layout, rows: () => readCsv(text, delimiter) }, options);

  if (!format && mapping.size === 0) {
    if (fractionOfLines(isRedirectsLine) >= 0.25) return asRedirects();
    // If every row has several cells, this is a table without a header, and its other cells must not end up in the URL.
    const isTable = rows.every(({ cells }) => cells.length > 1 && !/[?#]/.test(cells[0] ?? '')) && rows.length > 1;
    if (!isTable && fractionOfLines(isUrlLine) >= 0.5) return readLinks(urlList(text), options);
    if (lines.length === 0) throw new UnreadableFile('empty-file', 'The file holds nothing but comments.');
  }
  throw noLayoutError(rows, mapping);
}

function isUrlLine(line: string): boolean {
  return looksLikeUrl(line.replace(/^["<]/, '')) && !/\t|^[^?#]*[,;|]\s*"?https?:\/\//.test(line);
}
