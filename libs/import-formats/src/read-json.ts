import { type BatchSource, firstItems } from './batches';
import { importFormatLimits } from './limits';
import { columnsOf, indexIn, parseMapping } from './links/columns';
import { jsonLinks } from './links/json-links';
import { readLinks } from './links/read-links';
import { toolOf } from './links/tools';
import type { ImportOptions } from './options';
import { quote } from './problems';
import type { ParsedFile } from './records';
import { readRules } from './rules/read-rules';
import { redirectionJson } from './rules/redirection-json';
import { wpRewriteJson } from './rules/wp-rewrite';
import { normaliseHeading } from './tables/row';
import { isObject, type JsonPart, readJson } from './text/json';
import type { TextSource } from './text/text';
import { UnreadableFile } from './unreadable-file';

/** Detects which tool wrote the JSON from the property names of its first items. */
export async function readJsonFile(text: TextSource, size: number, options: ImportOptions): Promise<ParsedFile> {
  const parts: BatchSource<JsonPart> = () => readJson(text);
  const head = await firstItems(parts, importFormatLimits.headRows);
  const items = head.filter(({ envelope }) => !envelope).map(({ value }) => value);
  const properties = [...new Set(items.flatMap((item) => (isObject(item) ? Object.keys(item) : [])))];
  const names = properties.map(normaliseHeading);
  const envelopeHas = (name: string): boolean =>
    head.some(({ envelope, value }) => envelope && isObject(value) && name in value);

  const isRedirection = names.includes('actiontype') || names.includes('actiondata') || envelopeHas('redirects');
  const rules = names.includes('match') && names.includes('query') ? 'wp-rewrite' : undefined;
  const links = envelopeHas('waypost') ? 'waypost' : (toolOf(names) ?? 'json');
  const format = options.format ?? (isRedirection && !names.includes('source') ? 'redirection' : (rules ?? links));
  if (format === 'redirection') return readRules(format, size, redirectionJson(parts));
  if (format === 'wp-rewrite') return readRules(format, size, wpRewriteJson(parts));

  const mapping = parseMapping(options.columns);
  const missing = [...mapping.values()].find((column) => column !== '' && indexIn(names, column) < 0);
  if (missing) throw new UnreadableFile('invalid-option', `columns: no item has a field ${quote(missing)}.`);
  if (properties.length > 0 && !columnsOf(names, mapping, () => true).has('url')) {
    const fields = properties.slice(0, 10).map(quote).join(', ');
    const fix = 'Name it with columns, such as url:href,key:id.';
    throw new UnreadableFile('unknown-format', `None of ${fields} is known as a link's destination. ${fix}`);
  }
  return readLinks(jsonLinks(parts, format, mapping), options);
}
