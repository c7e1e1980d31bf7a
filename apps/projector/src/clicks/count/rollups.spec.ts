import { DAY_MS, type EnrichedClick, floorTo, SPAN_MS, WHOLE_DOMAIN } from '@waypost/click-store';
import { runInSlices } from '@waypost/concurrency';
import fc from 'fast-check';
import { seed } from '../../../../../test/support/arbitraries';
import { groupByRollup } from './rollups';

const click = fc.record({
  linkId: fc.constantFrom('a', 'b'),
  domain: fc.constantFrom('default', 'go.example'),
  at: fc.constantFrom(0, SPAN_MS.quarter - 1, SPAN_MS.quarter, DAY_MS - 1, DAY_MS),
}) as fc.Arbitrary<EnrichedClick>;

it("puts each click in its link's and its domain's rollups, for its quarter hour and its day", () =>
  fc.assert(
    fc.asyncProperty(fc.array(click, { size: 'medium' }), async (clicks) => {
      const groups = await runInSlices(groupByRollup(clicks));
      expect(groups.flatMap((group) => group.clicks)).toHaveLength(4 * clicks.length);
      expect(new Set(groups.map(({ key }) => JSON.stringify(key))).size).toBe(groups.length);
      for (const { key, clicks: grouped } of groups) {
        const belongs = ({ linkId, domain, at }: EnrichedClick) =>
          [linkId, WHOLE_DOMAIN].includes(key.linkId) &&
          domain === key.domain &&
          floorTo(SPAN_MS[key.span], at) === key.start;
        expect(grouped).toEqual(clicks.filter(belongs));
      }
    }),
    { seed },
  ));
