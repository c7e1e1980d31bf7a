import { median, type Options } from './benchmark';
import { alternate, checkTarget, medianRatio, timed } from './compare';
import { createLinks } from './traffic';
import { Visitors } from './visitors';
import { behindProxy, lengthOf, withPlatform } from './with-platform';
import { checkAnswers, type Load, rateOf, showLoad } from './wrk';
import { startBareServer } from './baselines';

const links = 10_000;

/**
 * Everything runs, beside a bare `node:http` server. A round lasts until its last click is in the statistics, so the rate
 * is one that the platform can keep up.
 */
export default function wholePlatform({ rounds, seconds }: Options): Promise<string[]> {
  return withPlatform(behindProxy, async (platform, later) => {
    const bare = await startBareServer();
    later(() => bare.stop());
    await createLinks(platform.client, links);
    const visitors = new Visitors(platform, links);
    later(() => visitors.close());

    const servedAndCounted = async (warmingUp: boolean): Promise<Load> => {
      const load = await visitors.varied(lengthOf(2 * seconds, warmingUp));
      const behindMs = await timed(() => visitors.untilCounted());
      return { ...load, perSecond: load.answered / (load.answered / load.perSecond + behindMs / 1000) };
    };
    const loads = await alternate(
      rounds,
      { bare: (warmingUp) => visitors.replayTo(bare.port, lengthOf(seconds, warmingUp)), Waypost: servedAndCounted },
      showLoad,
    );
    checkTarget('Clicks served and counted a second', median(loads.Waypost.map(rateOf)));
    return [
      ...checkTarget('Share of the bare rate', medianRatio(loads.Waypost, loads.bare, rateOf), { least: 0.45 }),
      ...checkAnswers(loads.bare),
      ...(await visitors.check()),
    ];
  });
}
