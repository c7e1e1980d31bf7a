import fc from 'fast-check';
import { seed } from '../../../test/support/arbitraries';
import { Breakdown, clicksOf, type StoredBreakdown } from './breakdown';

/** Reads, adds and stores again for each batch, as the projector does. */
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

it('stays bounded, adds up to the total, and never counts for a value more clicks than it had', () => {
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

it('lets in a value that becomes popular when there is no room left', () => {
  const early = [...Array(500).keys()].map((n) => `early${n % 100}`);
  const late = [...Array(50).keys()].flatMap((n) => [['late'], [`noise${n}`]]);
  expect(afterBatches(100, [[null, ...early], ...late]).rows(601, 1, 'direct')).toEqual([
    { value: 'other', clicks: 550 },
    { value: 'late', clicks: 50 },
    { value: 'direct', clicks: 1 },
  ]);
});

it('keeps all values up to its capacity, and past that the largest and the latest', () => {
  const [capacity, largest, latest] = [100, 75, 25];
  const keptOf = (values: number) => {
    const breakdown = new Breakdown(capacity);
    for (let n = 0; n < values; n++) breakdown.add(String(n), values - n);
    return breakdown
      .toJSON()
      .filter((cell) => typeof cell === 'string')
      .map(Number);
  };
  const all = [...Array(capacity + 1).keys()];
  expect(keptOf(capacity)).toEqual(all.slice(0, capacity));
  expect(keptOf(capacity + 1)).toEqual([...all.slice(0, largest), ...all.slice(-latest)]);
});
