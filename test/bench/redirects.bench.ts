import { median, type Options } from './benchmark';
import { alternate, checkTarget, medianRatio } from './compare';
import { createLinks, destinationPrefix } from './traffic';
import { Visitors } from './visitors';
import { lengthOf, withPlatform } from './with-platform';
import { checkAnswers, rateOf, showLoad, visitKeys } from './wrk';
import { startBareServer, startNginxMap, type Baseline } from './baselines';

const links = 10_000;

/** One redirect process that records every click, beside a bare `node:http` server and an nginx `map`. */
export default function redirects({ rounds, seconds }: Options): Promise<string[]> {
  return withPlatform({}, async (platform, later) => {
    const bare = await startBareServer();
    later(() => bare.stop());
    const nginx = await startNginxMap(links);
    later(() => nginx?.stop());
    await createLinks(platform.client, links);
    // The projector is stopped, because catching up would take CPU from the rounds of the other servers too.
    await platform.kill('projector', 'SIGTERM');

    const visitors = new Visitors(platform, links);
    const visit = (server: Baseline) => (warmingUp: boolean) =>
      visitKeys(server.port, lengthOf(seconds, warmingUp), links, destinationPrefix);
    const sides = {
      bare: visit(bare),
      Waypost: (warmingUp: boolean) => visitors.uniform(lengthOf(seconds, warmingUp)),
      ...(nginx && { nginx: visit(nginx) }),
    };
    const loads = await alternate(rounds, sides as Required<typeof sides>, showLoad);

    checkTarget('Redirects a second', median(loads.Waypost.map(rateOf)));
    if (nginx) checkTarget('Share of the rate of nginx', medianRatio(loads.Waypost, loads.nginx, rateOf));
    else console.log('nginx is not installed, so it is left out');
    const latency = medianRatio(loads.Waypost, loads.bare, (load) => load.p99Ms);
    return [
      ...checkTarget('Share of the bare rate', medianRatio(loads.Waypost, loads.bare, rateOf), { least: 0.9 }),
      ...checkTarget('p99 against the bare p99', latency, { most: 2 }),
      ...checkAnswers([...loads.bare, ...(nginx ? loads.nginx : [])]),
      ...(await visitors.check()),
    ];
  });
}
