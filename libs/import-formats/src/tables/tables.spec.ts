import iconv from 'iconv-lite';
import { faultIn, readAll, workbookParts, zipOf } from '../../../../test/support/import-files';
import { samples } from '../../../../test/support/import-samples';

const clean = samples['plain.csv'];
const links = [
  {
    key: '007',
    url: 'https://example.com/a?x=1',
    title: 'Grüße, Käse',
    tags: ['red', 'green'],
    createdAt: '2024-03-04T10:00:00.000Z',
    clicks: 1234,
  },
  {
    key: '1e5',
    url: 'https://example.com/b',
    title: 'Café “Noël”',
    tags: ['blue'],
    createdAt: '2024-01-25T15:30:00.000Z',
    clicks: 12,
  },
];
const parted = (mark: string) => clean.replace(/,(?! )/g, mark);

describe('a CSV file', () => {
  it.each([
    ['nothing amiss', clean],
    ['a byte-order mark', `\uFEFF${clean}`],
    ['UTF-16 and tabs', iconv.encode(parted('\t'), 'utf-16le', { addBOM: true })],
    ['UTF-16 without a mark', iconv.encode(clean, 'utf-16be')],
    ['Windows-1252', iconv.encode(clean, 'windows-1252')],
    ['separate accents', clean.normalize('NFD')],
    ['semicolons', parted(';')],
    ['a sep= line', `sep=|\n${parted('|')}`],
    ['spaces after the commas', parted(', ')],
    ['mixed line ends', clean.replace('clicks\n', 'clicks\r').replace('1234\n', '1234\r\n')],
    ['a title and blank rows', `Our links\nURL,ours\n\n${clean.replace('1234\n', '1234\n,,\n  \n')}`],
    ['other names', clean.replace(/.*/, ' SLUG ,Long URL,Name,Labels,Date created (UTC),Total_Clicks')],
    ['its header again', clean.replace('1234\n', `1234\n${clean.split('\n')[0]}\n`)],
    ['keys marked as text', clean.replace('007', '="007"').replace('1e5', "'1e5")],
    ['a code fence', `\`\`\`csv\n${clean}\`\`\`\n`],
  ])('reads the same links with %s', async (_name, file) => {
    const read = await readAll(file);
    expect([read.links, read.problems]).toEqual([links, []]);
  });

  it('names each bad row by the line on which it begins, and loads the others', async () => {
    const rows = [
      'url,title',
      'a.example,"two\nlines"',
      'b.example,"open',
      'c.example,"shut"',
      'd.example,x,y',
      ',none',
    ];
    const read = await readAll([...rows, 'e.example,"Best" 5" disk'].join('\r\n'));
    expect(read.links.map(({ title }) => title)).toEqual(['two\nlines', 'shut', '"Best" 5" disk']);
    expect(read.problems).toEqual([
      [4, 'invalid-row'],
      [6, 'invalid-row'],
      [7, 'invalid-url'],
    ]);
  });

  it('holds links, not rules, if its sources are no paths', async () => {
    expect((await readAll('Source,Destination\nnewsletter,a.example')).links).toEqual([{ url: 'a.example' }]);
  });

  it('takes the column that holds URLs for the destination', async () => {
    expect((await readAll('Target,URL,Key\n_blank,a.example,k')).links).toEqual([{ url: 'a.example', key: 'k' }]);
  });

  it.each([
    ['Kurz;Ziel\nk;a.example', 'url:Ziel,key:kurz'],
    ['Kurz;Ziel\nk;a.example', 'url:2,key:1'],
    ['k;a.example', 'url:2,key:1'],
  ])('%j is refused until columns is %s', async (file, columns) => {
    expect(await faultIn(file)).toMatch(/^ambiguous-columns: .*url:2,key:1/);
    const read = await readAll(file, { columns });
    expect([read.links, read.problems]).toEqual([[{ url: 'a.example', key: 'k' }], []]);
  });

  it.each([
    [{ columns: 'url:Nowhere' }, clean, /^invalid-option: .*"Nowhere"/],
    [{ columns: 'colour:title' }, clean, /^invalid-option: .*The fields are url, key/],
    [{}, 'url,URL\na.example,b.example', /^ambiguous-columns: .*url:1 or url:2/],
    [{}, 'https://a.example/x,Title\nhttps://b.example/y,Other', /^ambiguous-columns/],
  ])('is refused with %j where the columns are unclear', async (options, file, fault) =>
    expect(await faultIn(file, options)).toMatch(fault),
  );

  it.each([
    ['windows-1251', 'Привет всем'],
    ['windows-1250', 'Příliš žluťoučký'],
    ['shift_jis', '日本語の記事'],
  ] as const)('in %s is refused until the encoding is named', async (encoding, title) => {
    const file = iconv.encode(`url,title\na.example,${title}\n`, encoding);
    expect(await faultIn(file)).toMatch(/^ambiguous-encoding: Line 2: .*set encoding/);
    expect((await readAll(file, { encoding })).links).toEqual([{ url: 'a.example', title }]);
  });

  it('is refused at the line whose bytes are not UTF-8 like the rest', async () => {
    const file = Buffer.concat([Buffer.from(clean), Buffer.from('k,a.example,caf\xe9\n', 'latin1')]);
    expect(await faultIn(file)).toMatch(/^ambiguous-encoding: Line 4: /);
  });
});

describe('a workbook', () => {
  const header = ['Key', 'URL', 'Title', null, 'Created', 'Clicks'];

  it('is read as its cells are displayed, with row numbers as lines', async () => {
    const runs = { xml: 't="inlineStr"><is><r><t>Tea </t></r><r><t>time</t></r><rPh><t>x</t></rPh></is>' };
    const rows = [
      ['Our links'],
      [],
      header,
      ['1e5', 'a.example/?a&b', runs, null, { xml: 's="1"><v>45355.5</v>' }, 1234],
      [{ xml: 's="2"><v>7</v>' }, { xml: 't="str"><f>A1</f><v>b.example</v>' }],
      [12],
    ];
    const read = await readAll(zipOf(workbookParts({ Notes: [['Nothing here']], Links: rows })));
    expect([read.format, read.problems]).toEqual(['xlsx', [[6, 'invalid-url']]]);
    expect(read.links).toEqual([
      { key: '1e5', url: 'a.example/?a&b', title: 'Tea time', createdAt: '2024-03-04T12:00:00.000Z', clicks: 1234 },
      { key: '007', url: 'b.example' },
    ]);
  });

  it('with two sheets of links is refused until one is named', async () => {
    const file = zipOf(workbookParts({ Old: [header, ['a', 'a.example']], New: [['b.example']] }));
    expect(await faultIn(file)).toMatch(/^ambiguous-sheet: .*"Old" and "New".*Set sheet/);
    expect(await faultIn(file, { sheet: 'Other' })).toMatch(/^invalid-option/);
    expect((await readAll(file, { sheet: 'new' })).links).toEqual([{ url: 'b.example' }]);
  });
});
