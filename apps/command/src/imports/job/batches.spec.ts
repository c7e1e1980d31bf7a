import { Readable } from 'node:stream';
import { type ImportRecord, readImport } from '@waypost/import-formats';
import { importLimits } from '../limits';
import { batchesOf, withRowLimit } from './batches';

const recordsOf = (count: number, key = '') => Array<ImportRecord>(count).fill({ key } as ImportRecord);
const collect = <Item>(items: AsyncIterable<Item>): Promise<Item[]> => Readable.from(items).toArray();
const sizesOf = async (records: ImportRecord[], done = 0) =>
  (await collect(batchesOf(records, done))).map((batch) => batch.length);

it('takes a file at its row limit, and refuses one row more', async () => {
  expect(await collect(withRowLimit(recordsOf(3), 3, 'links'))).toHaveLength(3);
  await expect(collect(withRowLimit(recordsOf(4), 3, 'links'))).rejects.toThrow('links must have at most 3 rows');
});

it('ends a batch at the limit of records, or of characters', async () => {
  const { batchRecords, batchCharacters } = importLimits;
  expect(await sizesOf(recordsOf(batchRecords + 1))).toEqual([batchRecords, 1]);
  expect(await sizesOf([...recordsOf(1, 'x'.repeat(batchCharacters - 1)), ...recordsOf(2, 'x')])).toEqual([2, 1]);
});

it('resumes after the records that are done', async () => {
  expect(await sizesOf(recordsOf(5), 3)).toEqual([2]);
});

it('keeps the links of a row and the note on them in one batch', async () => {
  const url = 'https://example.com/';
  const plain = Array.from({ length: 1999 }, (_, index) => `${url},https://a.test/k${index},,1`);
  const twoHosts = `${url},https://a.test/x,https://b.test/y,many`;
  const file = Buffer.from(['url,short_url,custom_bitlinks,clicks', ...plain, twoHosts, `${url},,,1`].join('\n'));
  const { records } = await readImport({ size: file.length, read: () => Readable.from([file]) });
  const tails: string[][] = [];
  for await (const batch of batchesOf(records, 0))
    tails.push(batch.slice(-3).map(({ line, kind }) => `${line} ${kind}`));
  expect(tails).toEqual([['2001 link', '2001 link', '2001 problem'], ['2002 link']]);
});
