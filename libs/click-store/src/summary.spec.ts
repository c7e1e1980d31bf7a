import fc from 'fast-check';
import { seed } from '../../../test/support/arbitraries';
import type { EnrichedClick } from './enriched-click';
import { DAY_MS } from './periods';
import { DIMENSIONS, type Rollup, Summary } from './summary';

const day = 20_000 * DAY_MS;
const click = fc.record({
  at: fc.integer({ min: day, max: day + DAY_MS - 1 }),
  bot: fc.boolean(),
  visitor: fc.constantFrom('00000000', '7fffffff', '80000000', 'c0ffee00', 'ffffffff'),
  ...Object.fromEntries(DIMENSIONS.map(({ field }) => [field, fc.constantFrom('a', 'b', null)])),
}) as fc.Arbitrary<EnrichedClick>;

function store(before: Rollup | undefined, clicks: EnrichedClick[]): Rollup {
  const summary = new Summary();
  if (before) summary.merge(before);
  summary.add(clicks);
  return summary.toRollup(day);
}

it('agrees with a plain count, however the clicks are split into batches and rollups', () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.array(click), { minLength: 1, maxLength: 3 }), { maxLength: 3 }), (rollups) => {
      const summary = new Summary();
      for (const batches of rollups) summary.merge(batches.reduce<Rollup | undefined>(store, undefined)!);

      const all = rollups.flat(2);
      const people = all.filter(({ bot }) => !bot);
      expect([summary.clicks, summary.bots]).toEqual([people.length, all.length - people.length]);
      expect(summary.visitors()).toBe(new Set(people.map(({ visitor }) => visitor)).size);
      expect([...summary.quarters.values()].reduce((sum, clicks) => sum + clicks, 0)).toBe(people.length);
      for (const { dimension, breakdown } of summary.breakdowns) {
        for (const { value, clicks } of breakdown.rows(people.length, 10, 'none')) {
          expect(clicks).toBe(people.filter((person) => (person[dimension.field] ?? 'none') === value).length);
        }
      }
    }),
    { seed },
  );
});
