import { readImport } from '@waypost/import-formats';
import { Readable } from 'node:stream';
import { batchesOf } from './loading';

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
