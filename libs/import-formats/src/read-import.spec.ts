import { gzipSync } from 'node:zlib';
import { limits } from '@waypost/domain';
import fc from 'fast-check';
import { seed } from '../../../test/support/arbitraries';
import { type Content, faultIn, fileOf, readAll, workbookParts, zipOf } from '../../../test/support/import-files';
import { samples } from '../../../test/support/import-samples';
import { importFormats, type ImportOptions } from './options';
import { readImport } from './read-import';

const parts = workbookParts({
  Links: [
    ['key', 'url', 'created'],
    [7, 'a.example', { xml: 's="1"><v>45355</v>' }],
  ],
});
const long = 'x'.repeat(limits.importRow + 1);
const claiming = (content: Content, size: number) => ({ ...fileOf(content), size });

it.each([
  ['nothing', ' \n', /^empty-file/],
  ['prose', 'Dear Ann,\nhere they are.', /^unknown-format/],
  ['a web page', '<!DOCTYPE html><p>Sign in', /web page/],
  ['other XML', '<?xml version="1.0"?><a/>', /only XML/],
  ['gzip', gzipSync('url\n'), /Unpack/],
  ['another zip', zipOf({ 'links.csv': 'url' }), /no xlsx/],
  ['half a workbook', zipOf(parts).subarray(0, 500), /^malformed-file/],
  ['half an export', samples['wordpress.xml'].slice(0, -30), /^malformed-file: Line \d+: .*cut short/],
  ['half a dump', samples['yourls.sql'].slice(0, -3), /^malformed-file: Line 7/],
  ['half of JSON', samples['kutt.json'].slice(0, -4), /^malformed-file: .*cut short/],
  ['bad JSON', '[{"url":"a.example"},\n{"url":oops}]', /^malformed-file: Line 2/],
  ['a huge file', claiming('url\n', limits.importBytes + 1), /^too-large: .* MiB/],
  ['a huge file of rules', claiming('/a /b', limits.importRuleFileBytes + 1), /^too-large: .*32 MiB/],
  ['a huge workbook', claiming(zipOf(parts), limits.importWorkbookBytes + 1), /^too-large: .*64 MiB/],
  ['a long row', `url,key\n${long}`, /^too-large: Line 2/],
  ['a wide row', `url,key\n${'a,b\n'.repeat(70_000)}${','.repeat(2000)}`, /^too-large: Line 70002/],
  ['a long line', `/a /b\n${long}`, /^too-large: Line 2/],
  ['a long XML text', `<rss>${long}`, /^too-large/],
  ['deep JSON', '['.repeat(100), /^too-large: .*32 deep/],
  ['deep XML', `<rss>${'<a>'.repeat(100)}`, /^too-large: .*32 deep/],
  ['entities', '<!DOCTYPE rss [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><rss>&b;</rss>', /entities/],
  ['a zip bomb', zipOf({ ...parts, 'xl/Links.xml': long }), /^too-large: .*200 times/],
  [
    'a zip that understates its size',
    zipOf({ ...parts, 'xl/Links.xml': long }, (size) => Math.min(size, 999)),
    /^malformed/,
  ],
])('refuses %s before any record', async (_name, file, fault) => expect(await faultIn(file)).toMatch(fault));

it('reads no further than its records are taken', async () => {
  const file = fileOf(`key,url\n${'k,https://example.com/\n'.repeat(20_000)}`);
  let bytes = 0;
  async function* read() {
    for await (const chunk of file.read()) {
      bytes += chunk.length;
      yield chunk;
    }
  }
  const { records } = await readImport({ size: file.size, read });
  bytes = 0;
  await records[Symbol.asyncIterator]().next();
  expect(bytes).toBe(65_536);
});

describe('any file yields records or is refused, however it is cut into chunks', () => {
  const marks = [
    '"',
    "'",
    ',',
    ';',
    '\\',
    '\r',
    '\n',
    '\0',
    '(',
    ')',
    '[',
    ']',
    '{',
    '}',
    '<',
    '>',
    '$1',
    '%',
    '^',
    'é',
    '9e9',
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.oneof(fc.constantFrom('', ...marks), fc.string())), {
    minLength: 1,
    maxLength: 4,
  });
  const edited = (text: string) =>
    edits.map((all) =>
      all.reduce(
        (now, [at, cut, put]) => now.slice(0, at % now.length) + put + now.slice((at % now.length) + cut),
        text,
      ),
    );
  const options = fc.oneof(fc.constant({}), fc.record({ format: fc.constantFrom(...importFormats) }));
  const zipped = zipOf(parts);

  async function expectSameInAnyChunks(file: Content, chosen: ImportOptions) {
    const fault = await faultIn(fileOf(file, 20_000), chosen);
    if (fault !== 'none') return expect(fault).not.toContain('\0');
    const { records } = await readAll(file, chosen, 20_000);
    expect((await readAll(file, chosen, 37)).records).toEqual(records);
    for (const record of records) expect(record.line).toBeGreaterThan(0);
  }

  it.each<[string, fc.Arbitrary<Content>]>([
    ...Object.entries(samples).map(([name, text]): [string, fc.Arbitrary<Content>] => [name, edited(text)]),
    ['random bytes', fc.uint8Array({ maxLength: 300, size: 'max' })],
    ['a damaged zip', fc.tuple(fc.nat(zipped.length - 1), fc.nat(255)).map(([at, byte]) => zipped.with(at, byte))],
    [
      "a workbook's damaged part",
      fc
        .constantFrom(...Object.entries(parts))
        .chain(([name, xml]) => edited(xml).map((text) => zipOf({ ...parts, [name]: text }))),
    ],
  ])('%s', async (_name, files) => {
    await fc.assert(
      fc.asyncProperty(files, options, (file, chosen) => expectSameInAnyChunks(file, chosen)),
      { seed, numRuns: 40 },
    );
  });
});
