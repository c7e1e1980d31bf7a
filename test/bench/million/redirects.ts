import type { Platform } from '../../support/platform';
import type { Options } from '../benchmark';
import { alternate, checkTarget, medianRatio } from '../compare';
import { destinationPrefix } from '../traffic';
import { memoryMb } from '../usage';
import { Visitors } from '../visitors';
import { type Later, lengthOf } from '../with-platform';
import { checkAnswers, rateOf, showLoad, visitKeys, visitUnknownKeys } from '../wrk';
import { startBareServer } from '../baselines';

/** Visits that the cache can seldom answer, with the projector stopped, beside a bare `node:http` server. */
export async function compareRedirects(
  platform: Platform,
  links: number,
  { rounds, seconds }: Options,
  later: Later,
): Promise<string[]> {
  const bare = await startBareServer();
  later(() => bare.stop());
  await platform.kill('projector', 'SIGTERM');
  const visitors = new Visitors(platform, links);
  const loads = await alternate(
    rounds,
    {
      'every link': (warmingUp) => visitors.uniform(lengthOf(seconds, warmingUp)),
      bare: (warmingUp) => visitKeys(bare.port, lengthOf(seconds, warmingUp), links, destinationPrefix),
      'unknown keys': (warmingUp) => visitUnknownKeys(platform.client.target.visitorPort, lengthOf(seconds, warmingUp)),
    },
    showLoad,
  );
  return [
    ...(['every link', 'unknown keys'] as const).flatMap((name) =>
      checkTarget(`Share of the bare rate for ${name}`, medianRatio(loads[name], loads.bare, rateOf), { least: 0.65 }),
    ),
    ...checkTarget('Peak memory of the redirect process in MB', memoryMb(platform.pid('redirect')!, 'VmHWM'), {
      most: 200,
    }),
    ...checkAnswers([...loads.bare, ...loads['unknown keys']]),
    ...(await visitors.check()),
  ];
}
