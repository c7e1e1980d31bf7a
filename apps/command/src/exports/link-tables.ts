import { editableSettingNames } from '@waypost/domain';
import { z } from 'zod';
import { csvLines } from '../base/http/csv';
import { linkViewSchema } from '../links/link-schemas';

const firstColumns = [
  'domain',
  'key',
  'aliases',
  'url',
  'title',
  'tags',
  'notes',
  'clicks',
  'createdAt',
  'state',
] as const;
const columns = [...new Set([...firstColumns, ...editableSettingNames, 'hasPassword'] as const)];

const columnMask: Partial<Record<(typeof columns)[number], true>> = Object.fromEntries(
  columns.map((name) => [name, true]),
);
const exportedLinkSchema = linkViewSchema.pick(columnMask).meta({ id: 'ExportedLink' });

export const linkFileSchema = z
  .object({ waypost: z.literal(1).describe('The version of this format.'), links: z.array(exportedLinkSchema) })
  .meta({ id: 'LinkFile' });

type ExportedLink = z.output<typeof exportedLinkSchema>;

export async function* csvFile(pages: AsyncIterable<ExportedLink[]>): AsyncGenerator<string> {
  yield csvLines([columns]);
  for await (const links of pages) yield csvLines(links.map((link) => columns.map((name) => cellOf(link[name]))));
}

export async function* jsonFile(pages: AsyncIterable<ExportedLink[]>): AsyncGenerator<string> {
  yield '{"waypost":1,"links":[';
  let separator = '\n';
  for await (const links of pages) {
    const lines = links.map((link) => JSON.stringify(Object.fromEntries(columns.map((name) => [name, link[name]]))));
    yield separator + lines.join(',\n');
    separator = ',\n';
  }
  yield '\n]}\n';
}

/**
 * A spreadsheet runs a cell that begins like a formula, so such a cell gets a leading apostrophe. A cell that begins
 * with an apostrophe gets one too, so that an import can always remove it.
 */
function cellOf(value: ExportedLink[keyof ExportedLink]): string {
  if (value === null || (Array.isArray(value) && value.length === 0)) return '';
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  return /^[=+\-@\t\r']/.test(text) ? `'${text}` : text;
}
