import { faultIn, readAll } from '../../../../test/support/import-files';
import type { ImportOptions } from '../options';

const table = (column: string, cells: string[]) =>
  `url\t${column}\n${cells.map((cell) => `a.example\t${cell}\n`).join('')}`;
const dates = async (cells: string[], options?: ImportOptions) =>
  (await readAll(table('created', cells), options)).links.map(({ createdAt }) => createdAt?.slice(0, 16));
const counts = async (cells: string[], options?: ImportOptions) =>
  (await readAll(table('clicks', cells), options)).links.map(({ clicks }) => clicks);

describe('a date', () => {
  it.each([
    '2024-03-04T15:30',
    '2024-03-04 17:30:00+02:00',
    '2024/3/4 3:30 PM',
    '04.03.2024 15:30',
    '4-Mar-24 15:30',
    'March 4th, 2024 at 10:30 am EST',
    '4. März 2024, 15:30',
    'Mon, 04 Mar 2024 15:30:00 +0000',
    'Mon Mar 04 2024 16:30:00 GMT+0100 (Central European Standard Time)',
    '45355.6458333',
    '1709566200',
    '1709566200000',
  ])('may be written %s', async (cell) => expect(await dates([cell])).toEqual(['2024-03-04T15:30']));

  it.each(['2023-02-29 00:00:00', '13/13/2024', '2024-01-01 25:00', '1969-12-31', '12'])('is not %s', async (cell) =>
    expect(await dates([cell])).toEqual([undefined]),
  );

  it('takes its order from any other row, or from the option', async () => {
    expect(await dates(['03/04/2024', '25/12/2024'])).toEqual(['2024-04-03T00:00', '2024-12-25T00:00']);
    expect(await dates(['03/04/2024', '12/25/2024'])).toEqual(['2024-03-04T00:00', '2024-12-25T00:00']);
    expect(await dates(['03/04/05'], { dateOrder: 'ymd' })).toEqual(['2003-04-05T00:00']);
  });

  it.each([[['05/05/2024', '03/04/2024']], [['25/12/2024', '03/04/2024', '12/25/2024']]])(
    'refuses the file if %j leaves the order open',
    async (cells) =>
      expect(await faultIn(table('created', cells))).toMatch(/^ambiguous-date: Line 3: .*"03\/04\/2024".*dateOrder/),
  );

  it('is in the given zone unless it names its own', async () => {
    const cells = ['2024-01-10 12:00:00', '2024-03-31 12:00:00', '2024-10-27 02:30:00', '2024-07-10T12:00:00Z'];
    expect(await dates(cells, { timeZone: 'Europe/Berlin' })).toEqual([
      '2024-01-10T11:00',
      '2024-03-31T10:00',
      '2024-10-27T00:30',
      '2024-07-10T12:00',
    ]);
  });
});

describe('a count', () => {
  it.each(['1,234', '1.234', '1\u202f234', "1'234", '1234.0', '1.234,00', '1.234e3', '１２３４'])(
    'may be written %s',
    async (cell) => expect(await counts([cell])).toEqual([1234]),
  );

  it.each(['-1', '1.5', '1e99', '12 or so'])('is not %s', async (cell) =>
    expect(await counts([cell])).toEqual([undefined]),
  );

  it('of 1.000 is settled by the other counts or the option, or else refused', async () => {
    expect(await counts(['1.000', '7'])).toEqual([1000, 7]);
    expect(await counts(['1.000', '0.000'])).toEqual([1, 0]);
    expect(await counts(['1.000'], { decimalMark: 'point' })).toEqual([1]);
    expect(await faultIn(table('clicks', ['1.000']))).toMatch(/^ambiguous-number: Line 2: .*decimalMark/);
  });
});
