import { Readable } from 'node:stream';
import { countsOf } from './commands/import-report';
import { findInstance } from './find-instance';
import { inputLines } from './input-lines';
import { fileSize, progressLine } from './progress';
import { tableLines } from './table';

describe('finding the instance', () => {
  const nowhere = { WAYPOST_DATA_DIR: '/no/such/folder' };
  const urlFor = (WAYPOST_API_URL: string) => findInstance({ WAYPOST_API_URL, WAYPOST_API_KEY: 'key' }).url;

  it.each([
    ['https://api.test/', 'https://api.test'],
    ['https://api.test/v1/', 'https://api.test'],
    ['http://api.test:81/waypost', 'http://api.test:81/waypost'],
  ])('reads %s as %s', (given, url) => expect(urlFor(given)).toBe(url));

  it.each(['api.test:8081', 'ftp://api.test', 'https://me:secret@api.test', 'https://api.test/?a'])(
    'refuses %s',
    (given) => expect(() => urlFor(given)).toThrow('WAYPOST_API_URL must be'),
  );

  it("keeps the environment's admin key on this machine, whatever WAYPOST_HOST says", () => {
    const env = { ...nowhere, WAYPOST_ADMIN_KEY: 'admin', WAYPOST_HOST: 'far.test', WAYPOST_API_PORT: '9000' };
    expect(findInstance(env)).toEqual({ url: 'http://127.0.0.1:9000', key: 'admin' });
  });
});

describe('lines of input', () => {
  const read = async (...chunks: Buffer[]) => (await Readable.from(inputLines(Readable.from(chunks))).toArray()).flat();

  it('are whole where a chunk ends inside a character, and are numbered with the blank ones', async () => {
    const bytes = Buffer.from('é\r\n\n two');
    expect(await read(bytes.subarray(0, 1), bytes.subarray(1))).toEqual([
      { number: 1, text: 'é' },
      { number: 3, text: 'two' },
    ]);
  });

  it('are refused one by one if too long or not UTF-8', async () => {
    const longest = Buffer.alloc(131_072, 'a');
    const lines = await read(longest, Buffer.from('\n'), longest, longest, Buffer.from('\né\nok', 'latin1'));
    expect(lines.map((line) => line.fault)).toEqual([
      undefined,
      'is longer than 131072 bytes',
      'is not text in UTF-8',
      undefined,
    ]);
  });
});

it('aligns a table by the width on the screen, and numbers to the right', () => {
  const rows = [
    ['NAME', 'N'],
    ['日本語', 100],
    ['e\u0301', 7],
  ];
  expect(tableLines(rows)).toEqual(['NAME      N\n', '日本語  100\n', 'e\u0301         7\n']);
});

it('draws progress as a bar only where the end is known', () => {
  expect(progressLine('Sending', 0.5, '1 MB')).toBe('Sending [############------------] 50% 1 MB');
  expect(progressLine('Sending', undefined, '1 MB')).toBe('Sending 1 MB');
});

it('gives no small file a size of zero', () => {
  expect([1, 48_200, 999_999, 2_340_000].map(fileSize)).toEqual(['1 kB', '49 kB', '1.0 MB', '2.3 MB']);
});

it("counts an import's notes apart from its problems", () => {
  expect(countsOf({ problems: [], problemCount: 3, noteCount: 2 })).toEqual({ problems: 1, notes: 2 });
});

it('counts the notes itself where the server sends no count', () => {
  const problems = ['note-date', 'note-clicks', 'invalid-url'].map((code) => ({ line: 2, code, detail: '' }));
  expect(countsOf({ problems, problemCount: 3 })).toEqual({ problems: 1, notes: 2 });
  expect(countsOf({ problems: problems.slice(0, 2), problemCount: 2 })).toEqual({ problems: 0, notes: 2 });
});
