import fc from 'fast-check';
import { seed } from '../../../test/support/arbitraries';
import { allStated } from '../../../test/support/stated';
import { Breakdown, clicksOf, type StoredBreakdown } from './breakdown';
import { ROLLUP_VALUES } from './summary';

/** As the projector does it: read, add, and store again. */
function afterBatches(capacity: number, batches: (string | null)[][]): Breakdown {
  let stored: StoredBreakdown = [];
  let breakdown = new Breakdown(capacity);
  for (const batch of batches) {
    breakdown = new Breakdown(capacity);
    breakdown.merge(stored);
    for (const value of batch) breakdown.add(value, 1);
    stored = breakdown.toJSON();
  }
  return breakdown;
}

it('stays bounded, adds up to the total, and never gives a value more clicks than it had', () => {
  const value = fc.option(fc.oneof(fc.constantFrom('other', 'direct', '__proto__'), fc.nat(30).map(String)));
  fc.assert(
    fc.property(fc.array(fc.array(value, { size: 'medium' })), (batches) => {
      const all = batches.flat();
      const breakdown = afterBatches(8, batches);
      const rows = breakdown.rows(all.length, 5, 'direct');
      expect(breakdown.toJSON().length / 2).toBeLessThanOrEqual(9);
      expect(clicksOf(rows)).toBe(all.length);
      expect(new Set(rows.map((row) => row.value)).size).toBe(rows.length);
      for (const row of rows.filter((row) => row.value !== 'other')) {
        expect(row.clicks).toBeLessThanOrEqual(all.filter((value) => (value ?? 'direct') === row.value).length);
      }
    }),
    { seed },
  );
});

it('lets in a value that takes off when there is no room left', () => {
  const early = [...Array(500).keys()].map((n) => `early${n % 100}`);
  const late = [...Array(50).keys()].flatMap((n) => [['late'], [`noise${n}`]]);
  expect(afterBatches(100, [[null, ...early], ...late]).rows(601, 1, 'direct')).toEqual([
    { value: 'other', clicks: 550 },
    { value: 'late', clicks: 50 },
    { value: 'direct', clicks: 1 },
  ]);
});

it('keeps all the values that fit a rollup, and of one more the largest and the latest', () => {
  const [most, largest, latest] = allStated('Values of one breakdown in one rollup') as [number, number, number];
  const keptOf = (values: number) => {
    const breakdown = new Breakdown(ROLLUP_VALUES);
    for (let n = 0; n < values; n++) breakdown.add(String(n), values - n);
    return breakdown
      .toJSON()
      .filter((cell) => typeof cell === 'string')
      .map(Number);
  };
  const all = [...Array(most + 1).keys()];
  expect(keptOf(most)).toEqual(all.slice(0, most));
  expect(keptOf(most + 1)).toEqual([...all.slice(0, largest), ...all.slice(-latest)]);
});
