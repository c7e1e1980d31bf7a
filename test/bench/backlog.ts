import { median, type Options, printRow } from './benchmark';
import { checkTarget, timed } from './compare';
import { createLinks } from './traffic';
import { Visitors } from './visitors';
import { behindProxy, lengthOf, withPlatform } from './with-platform';

const links = 10_000;

/** In turn, one redirect process fills the backlog while the projector is frozen, and the projector drains it. */
export function fillAndDrain({ rounds, seconds }: Options, env: NodeJS.ProcessEnv, least?: number): Promise<string[]> {
  return withPlatform({ ...behindProxy, ...env }, async (platform, later) => {
    await createLinks(platform.client, links);
    const visitors = new Visitors(platform, links);
    later(() => visitors.close());

    printRow('round', 'clicks', 'filled/s', 'drained/s', 'ratio');
    const measured: { drained: number; ratio: number }[] = [];
    for (let round = 0; round <= rounds; round++) {
      await platform.kill('projector', 'SIGSTOP');
      const { answered, perSecond: filled } = await visitors.varied(lengthOf(seconds, round === 0));
      await platform.kill('projector', 'SIGCONT');
      const drained = (1000 * answered) / (await timed(() => visitors.untilCounted()));
      printRow(round || 'warm-up', answered, filled.toFixed(0), drained.toFixed(0), (drained / filled).toFixed(2));
      if (round > 0) measured.push({ drained, ratio: drained / filled });
    }
    checkTarget('Clicks drained a second', median(measured.map(({ drained }) => drained)));
    return [
      ...checkTarget('Share of the rate of filling', median(measured.map(({ ratio }) => ratio)), { least }),
      ...(await visitors.check()),
    ];
  });
}
