import fc from 'fast-check';
import { Breakdown, clicksOf, type StoredBreakdown } from './breakdown';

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
