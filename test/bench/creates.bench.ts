import { median, type Options } from './benchmark';
import { alternate, checkTarget, medianRatio } from './compare';
import { destinationPrefix } from './traffic';
import { lengthOf, withPlatform } from './with-platform';
import { checkAnswers, rateOf, runWrk, showLoad } from './wrk';
import { startBareInsert } from './baselines';

/** Single creates that are answered 201, and so are live, beside a Fastify route with one INSERT. */
export default function creates({ rounds, seconds }: Options): Promise<string[]> {
  return withPlatform({}, async (platform, later) => {
    const bare = await startBareInsert(platform.databaseUrl);
    later(() => bare.stop());
    const { client } = platform;
    // The admin key would skip the look-up that an ordinary key needs.
    const { secret } = await client.expect(201, 'POST', '/v1/api-keys', { name: 'Benchmark', role: 'author' });
    const headers = { Authorization: `Bearer ${secret}`, 'Content-Type': 'application/json' };
    let round = 0;
    let created = 0;
    const post = (port: number, warmingUp: boolean) =>
      runWrk('creates', port, lengthOf(seconds, warmingUp), [`${destinationPrefix}${round++}/`], headers);
    const create = async (warmingUp: boolean) => {
      const load = await post(client.target.apiPort, warmingUp);
      created += load.answered;
      return load;
    };
    const loads = await alternate(
      rounds,
      { bare: (warmingUp) => post(bare.port, warmingUp), Waypost: create },
      showLoad,
    );

    const { items } = await client.get('/v1/links?limit=100');
    for (const { key, url } of items) await client.expectVisit(`/${key}`, 302, url);
    const [{ count }] = await platform.sql('select count(*) from link_list');
    checkTarget('Creates a second', median(loads.Waypost.map(rateOf)));
    return [
      ...checkTarget('Share of the bare rate', medianRatio(loads.Waypost, loads.bare, rateOf), { least: 0.4 }),
      ...checkAnswers([...loads.bare, ...loads.Waypost]),
      ...(Number(count) >= created ? [] : ['links are missing from the list']),
    ];
  });
}
