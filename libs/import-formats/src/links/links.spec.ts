import { faultIn, readAll } from '../../../../test/support/import-files';
import { samples } from '../../../../test/support/import-samples';

const url = 'https://example.com/tea';

describe("another tool's file", () => {
  it.each([
    ['bitlinks.csv', 'bitly', { host: 'bit.ly', key: '4aBc', clicks: 3 }],
    [
      'shlink.csv',
      'shlink',
      {
        host: 's.example',
        key: 'aB3',
        title: 'Tea',
        tags: ['hot, sweet', 'green'],
        clicks: 5,
        createdAt: '2022-06-17T06:09:10.000Z',
      },
    ],
    [
      'dub.csv',
      'dub',
      { host: 'dub.example', key: 'té', tags: ['+one', 'a|b'], clicks: 9, createdAt: '2024-05-16T07:08:09.120Z' },
    ],
    ['rebrandly.csv', 'rebrandly', { host: 'brand.example', key: 'Tea', createdAt: '2021-01-22T03:04:05.000Z' }],
    ['yourls.csv', 'yourls', { key: 'Tea', clicks: 8 }],
  ] as const)('%s is detected as %s, and its link is read', async (name, format, link) => {
    const read = await readAll(samples[name]);
    expect([read.format, read.links, read.problems]).toEqual([format, [{ url, ...link }], []]);
  });

  it("keeps both of Bitly's addresses, as two links where their hosts differ", async () => {
    const pots = { url: 'https://example.com/pots', trashed: true, createdAt: '2023-02-14T00:00:00.000Z' };
    expect((await readAll(samples['bitly.csv'])).links).toEqual([
      {
        host: 'bit.ly',
        key: 'tea',
        aliases: ['4aBc'],
        url,
        title: 'Tea',
        clicks: 41,
        createdAt: '2023-02-13T04:05:06.000Z',
      },
      { host: 'go.example', key: 'pots', clicks: 7, ...pots },
      { host: 'bit.ly', key: '5dEf', ...pots },
    ]);
  });

  it("keeps Pretty Links' settings, and notes a kind of redirect that it cannot", async () => {
    expect(await readAll(samples['pretty-links.csv'])).toMatchObject({
      format: 'pretty-links',
      links: [
        { key: 'go/tea', title: 'Tea', notes: 'Loose leaves', redirectStatus: 307, forwardQuery: false, clicks: 6 },
        { key: 'pot', forwardQuery: true },
      ],
      problems: [[3, 'note-status']],
    });
  });

  it("disables Kutt's protected link, and notes that a page is missing", async () => {
    expect(await readAll(samples['kutt.json'])).toMatchObject({
      format: 'kutt',
      links: [
        { host: 'kutt.example', key: 'tea', url, title: 'Thé ]},', clicks: 4, expiresAt: '2031-01-01T00:00:00.000Z' },
        { host: 'k.example', key: 'safe', disabled: true },
      ],
      problems: [
        [3, 'note-password'],
        [1, 'note-incomplete'],
      ],
    });
  });

  it("reads a dump's table of URLs by its own columns, and no other table", async () => {
    const { links, problems } = await readAll(samples['yourls.sql']);
    expect(links).toEqual([
      { key: 'Tea', url: 'https://example.com/1', clicks: 3 },
      { key: 'té', url: 'https://example.com/2', clicks: 0 },
      {
        key: 'tea',
        url: 'https://example.com/4',
        title: "It's 'hot'; (très),\n\\",
        createdAt: '2018-07-18T09:10:11.000Z',
      },
    ]);
    expect(problems).toEqual([[5, 'invalid-row']]);
  });

  it("gives WordPress's published posts their shortlinks", async () => {
    const createdAt = '2015-05-06T07:08:09.000Z';
    const { links, problems } = await readAll(`\n${samples['wordpress.xml'].replace('cake', 'ca\x0bke')}`);
    expect(links).toEqual([
      {
        key: 's/4',
        url: 'https://tea.example/posts/4/',
        title: 'Thé & cake',
        tags: ['green'],
        redirectStatus: 301,
        createdAt,
      },
      { key: 'Tx', url: 'https://example.com/?a=1&copy=2', createdAt },
    ]);
    expect(problems).toEqual([[20, 'invalid-key']]);
  });

  it('takes the folder of a shortener off its keys', async () => {
    const { links } = await readAll(`Short URL,Long URL\nhttps://tea.example/go/a/,${url}`, { base: '/go' });
    expect(links).toEqual([{ host: 'tea.example', key: 'a', url }]);
  });
});

describe("Waypost's own export", () => {
  it.each(['waypost.csv', 'waypost.json'] as const)('%s is read back exactly', async (name) => {
    const { format, links } = await readAll(samples[name]);
    expect(format).toBe('waypost');
    expect(links).toEqual([
      {
        host: 'go.example',
        key: '-7',
        aliases: ['007'],
        url: 'https://example.com/a',
        title: '=1+1 ',
        tags: ['a,b', 'c|d'],
        notes: "'one\r\ntwo\r",
        clicks: 2,
        createdAt: '2024-01-02T03:04:05.678Z',
        trashed: true,
        redirectStatus: 308,
        forwardQuery: false,
        forwardPath: true,
        disabled: false,
        expiresAt: '2030-01-31T00:00:00.000Z',
        maxClicks: 10,
        fallbackUrl: 'https://example.com/late',
        split: [{ url: 'https://example.com/b', weight: 1 }],
      },
    ]);
  });

  it('does not open a link that had a password', async () => {
    const read = await readAll(samples['waypost.csv'].replace(/false\n$/, 'true'));
    expect(read).toMatchObject({ links: [{ disabled: true }], problems: [[2, 'note-password']] });
  });

  it('is refused if a later version wrote it', async () => {
    expect(await faultIn(samples['waypost.json'].replace(':1,', ':2,'))).toMatch(/newer Waypost/);
  });
});

it.each([
  ['a bare list', samples['urls.txt']],
  ['a lone column', 'URL\nhttps://example.com/a,b?c=1,2\nexample.org/größe'],
  ['a JSON array', '["https://example.com/a,b?c=1,2", "example.org/größe"]'],
  ['an object a line', '{"url":"https://example.com/a,b?c=1,2"}\n{"href":"example.org/größe"}\n'],
])('reads the URLs of %s', async (_name, file) => {
  expect((await readAll(file)).links).toEqual([{ url: 'https://example.com/a,b?c=1,2' }, { url: 'example.org/größe' }]);
});

it('loads a link without its bad date or count, but not without its bad expiry or switch', async () => {
  const rows = ['a,soon,many,,', 'b,,,someday,', 'c,,,,perhaps'].map((row) => `${url},${row}`);
  const { links, problems } = await readAll(['url,key,created,clicks,expires,disabled', ...rows].join('\n'));
  expect(links).toEqual([{ url, key: 'a' }]);
  expect(problems).toEqual([
    [2, 'note-date'],
    [2, 'note-clicks'],
    [3, 'invalid-row'],
    [4, 'invalid-row'],
  ]);
});

describe('a table whose keys could be lost', () => {
  it('gets a note if an unknown column looks like keys, until columns settles it', async () => {
    const file = `id,Kurzname,URL\n1,tee,${url}\n2,mate,${url}`;
    const { links, problems } = await readAll(file);
    expect([links.length, problems]).toEqual([2, [[1, 'note-keys']]]);
    expect(await readAll(file, { columns: 'key:2' })).toMatchObject({ links: [{ key: 'tee' }, {}], problems: [] });
    expect((await readAll(file, { columns: 'key:' })).problems).toEqual([]);
  });

  it('gets none for columns of numbers, sentences or repeated words', async () => {
    const file = `id,why,team,URL\n1,for fun,red,${url}\n2,for work,red,${url}`;
    expect((await readAll(file)).problems).toEqual([]);
  });

  it("keeps WordPress's /?p=12 as the key that answers it", async () => {
    const { links } = await readAll(`Short URL,Long URL\nhttps://blog.example/?p=12,${url}`);
    expect(links).toEqual([{ host: 'blog.example', key: 's/12', url }]);
  });
});

it('sends a link with a date of deletion to the trash', async () => {
  const rows = ['2024-01-02 03:04:05', '', 'NULL', '0000-00-00 00:00:00'].map((at, index) => `k${index},${url},${at}`);
  const { links } = await readAll(['slug,url,deleted_at', ...rows].join('\n'));
  expect(links.map(({ trashed }) => trashed)).toEqual([true, undefined, undefined, undefined]);
});
