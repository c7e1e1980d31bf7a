import { SHARDS } from '@waypost/route-store';
import { shardKey } from '../../../libs/route-store/src/layout';
import { eventually } from '../../support/eventually';
import type { Platform } from '../../support/platform';
import { median, type Options } from '../benchmark';
import { alternate, checkTarget, medianRatio, timed } from '../compare';

const setsPerPipeline = 1000;
const deadlineMs = 600_000;

/** A rebuild of the routes from the log, beside pipelined SETs of the finished routes into the same Redis. */
export async function compareRebuild(platform: Platform, { rounds }: Options): Promise<string[]> {
  const routes = await readRoutes(platform);
  const sides = { SETs: () => setAll(platform, routes), rebuild: () => timed(() => rebuild(platform)) };
  const times = await alternate(Math.min(rounds, 5), sides, (ms) => `${(ms / 1000).toFixed(1)} s`);
  const same = JSON.stringify(await readRoutes(platform)) === JSON.stringify(routes);
  checkTarget('Routes rebuilt a second', (1000 * routes.length) / median(times.rebuild));
  return [
    ...checkTarget('Share of the rate of SETs', medianRatio(times.SETs, times.rebuild, Number), { least: 0.4 }),
    ...(same ? [] : ['the rebuilt routes differ']),
  ];
}

async function readRoutes({ redis }: Platform): Promise<[string, string][]> {
  const routes: [string, string][] = [];
  for (const shard of SHARDS) {
    const fields = Object.entries(await redis.hgetall(shardKey(shard, 'live')));
    for (const field of fields.sort(([a], [b]) => (a < b ? -1 : 1))) if (!field[0].startsWith('#')) routes.push(field);
  }
  return routes;
}

async function setAll({ redis }: Platform, routes: [string, string][]): Promise<number> {
  const spare = redis.duplicate({ db: 1 });
  try {
    return await timed(async () => {
      for (let first = 0; first < routes.length; first += setsPerPipeline) {
        const pipeline = spare.pipeline();
        for (const [name, text] of routes.slice(first, first + setsPerPipeline)) pipeline.set(name, text);
        await pipeline.exec();
      }
    });
  } finally {
    await spare.flushdb();
    spare.disconnect();
  }
}

async function rebuild({ client, redis }: Platform): Promise<void> {
  await client.expect(202, 'POST', '/v1/system/rebuild');
  const unfinished = SHARDS.map((shard) => shardKey(shard, 'next'));
  await eventually(async () => {
    if ((await redis.exists(unfinished)) > 0) throw new Error('The rebuild is under way');
  }, deadlineMs);
}
