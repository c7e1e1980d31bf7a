import { Readable } from 'node:stream';
import { inputLines } from './input-lines';
import { fileSize, progressLine } from './progress';
import { tableLines } from './table';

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
    expect(lines.map((line) => line.error)).toEqual([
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
