import { Readable } from 'node:stream';
import { deflateRawSync } from 'node:zlib';
import { limits } from '@waypost/domain';
import { type Content, faultIn, fileOf, workbookParts, zipOf } from '../../../test/support/import-files';
import { importFormatLimits } from './limits';
import { collectEntries } from './rules/read-rules';
import { readCsv } from './tables/csv';
import { readInserts } from './tables/inserts';
import { readJson } from './text/json';
import { readSql } from './text/sql';
import { linesOf, type TextSource } from './text/text';
import { readXml } from './text/xml';

type Edge = [what: string, most: number, file: (size: number) => Parameters<typeof faultIn>[0], fault: RegExp];

const parts = workbookParts({ Links: [['url'], ['a.example']] });
const link = 'https://a.example/';
const claiming = (content: Content, size: number) => ({ ...fileOf(content), size });
const padded = (name: string, bytes: number) => zipOf({ ...parts, [name]: parts[name]!.padEnd(bytes) });
const withParts = (count: number) => {
  const more = Array.from({ length: count - Object.keys(parts).length }, (_, n) => [`more${n}`, '']);
  return zipOf({ ...parts, ...Object.fromEntries(more) });
};
/** Its one empty part, which is never read, claims the rest. */
const unpackingTo = (bytes: number) =>
  zipOf({ ...parts, unread: '' }, (size) => size || bytes - Object.values(parts).join('').length);
/** The sheet's second row also has a cell in this column. */
const reaching = (column: number) => {
  const sheet = parts['xl/Links.xml']!.replace(/<\/row><\/sheetData>/, `${'<c/>'.repeat(column - 2)}<c><v>1</v></c>$&`);
  return zipOf({ ...parts, 'xl/Links.xml': sheet });
};

// prettier-ignore
it.each<Edge>([
  ['bytes of a file', limits.importBytes, (n) => claiming(link, n), /A file .* 512 MiB/],
  ['bytes of a file of rules', limits.importRuleFileBytes, (n) => claiming('/a /b', n), /rules .* 32 MiB/],
  ['bytes of a workbook', limits.importWorkbookBytes, (n) => claiming(zipOf(parts), n), /workbook .* 64 MiB/],
  ['parts of a workbook', limits.importZipParts, withParts, /1000 parts/],
  ['bytes of a workbook, unpacked', limits.importUnpackedBytes, unpackingTo, /Unpacked, a workbook/],
  ['bytes of a part that is packed too well', importFormatLimits.zipRatioExemptBytes, (n) => padded('xl/styles.xml', n), /200 times/],
  ['cells in a row of a sheet', limits.importColumns, reaching, /1000 cells/],
  ['the row of the header', importFormatLimits.headRows, (n) => `${'Some,words\n\n'.repeat(n - 1)}key,url\nk,${link}`, /^(unknown-format|ambiguous)/],
  ['the end of the header', importFormatLimits.headCharacters, (n) => `${'\nkey,url'.padStart(n, 'x')}\nk,${link}`, /^(unknown-format|ambiguous)/],
])('takes %s up to %d', async (_what, most, file, fault) => {
  expect(await faultIn(file(most))).toBe('none');
  expect(await faultIn(file(most + 1))).toMatch(fault);
});

const csv = (text: TextSource) => readCsv(text, ',');
const xml = (text: TextSource) => readXml(text, () => undefined);

// prettier-ignore
it.each<[string, number, (text: TextSource) => AsyncIterable<unknown>, (size: number) => string]>([
  ['characters of a row', limits.importRow, csv, (n) => `${'x'.repeat(n - 1)}\n`],
  ['characters of a line', limits.importRow, linesOf, (n) => `${'x'.repeat(n)}\n`],
  ['characters of a JSON item', limits.importRow, readJson, (n) => `["${'x'.repeat(n - 2)}"]`],
  ['characters of XML up to a closing tag', limits.importRow, xml, (n) => `<a>${'x'.repeat(n - 7)}</a>`],
  ['characters of an SQL value', limits.importRow, (text) => readSql(text, true), (n) => `'${'x'.repeat(n - 2)}';`],
  ['cells in a row of text', limits.importColumns, csv, (n) => ','.repeat(n - 1)],
  ['depth of JSON', limits.importDepth, readJson, (n) => '['.repeat(n) + ']'.repeat(n)],
  ['depth of XML', limits.importDepth, xml, (n) => '<a>'.repeat(n) + '</a>'.repeat(n)],
])('reads %s up to %d', async (_what, most, reader, textOf) => {
  const read = (size: number) => Readable.from(reader(() => Readable.from(textOf(size).match(/[^]{1,65536}/g)!))).toArray();
  await read(most);
  await expect(read(most + 1)).rejects.toMatchObject({ code: 'too-large' });
});

it('counts each token in a row of SQL for more than its text', async () => {
  const most = 1000;
  const lowered = jest.replaceProperty<{ importRow: number }, 'importRow'>(limits, 'importRow', most);
  const read = (size: number) => {
    // Three tokens: a digit, a comma and a text.
    const dump = `insert into t values (1,'${'x'.repeat(size - 2 - 3 * importFormatLimits.sqlTokenCharacters)}');`;
    return Readable.from(
      readInserts(
        readSql(() => Readable.from([dump]), true),
        /t/,
      ),
    ).toArray();
  };
  try {
    expect((await read(most)).flat()).toHaveLength(1);
    await expect(read(most + 1)).rejects.toMatchObject({ code: 'too-large' });
  } finally {
    lowered.restore();
  }
});

const sheet = `<worksheet>${Array.from({ length: 12_000 }, (_, n) => (n * n).toString(36)).join(' ')}</worksheet>`;

// These are too large to make. A part that only claims its size gets past the limit, and is caught at a later step.
it.each([
  ['xl/sharedStrings.xml', limits.importSharedTextBytes, /128 MiB/],
  ['xl/styles.xml', importFormatLimits.workbookMetadataBytes, /8 MiB/],
  ['xl/Links.xml', limits.importZipRatio * deflateRawSync(sheet).length, /200 times/],
])('lets %s unpack to %d bytes', async (name, most, fault) => {
  const file = (bytes: number) => zipOf({ ...parts, [name]: sheet }, (size) => (size === sheet.length ? bytes : size));
  expect(await faultIn(file(most))).not.toMatch(fault);
  expect(await faultIn(file(most + 1))).toMatch(fault);
});

it('takes the most entries that a file of rules may have, and not one more', async () => {
  const entries = (count: number) =>
    collectEntries(async function* () {
      yield* await Promise.resolve([Array(count - 1).fill(0), [0]]);
    });
  expect((await entries(limits.importRuleLines)).length).toBe(limits.importRuleLines);
  await expect(entries(limits.importRuleLines + 1)).rejects.toMatchObject({ code: 'too-large' });
});
