import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { countedOnce } from './checker';
import type { FinalState, StoredLink } from './history';
import type { Recorder } from './recorder';

export const LONG_WAIT_MS = 60_000;

/** Waits up to `waitMs` for what may still be on its way. What has not come by then is the checker's to report. */
export async function readFinalState(platform: Platform, recorder: Recorder, waitMs: number): Promise<FinalState> {
  const settle = async <T>(read: () => Promise<T>, done: (value: T) => boolean) => {
    let value!: T;
    await eventually(async () => expect(done((value = await read()))).toBe(true), waitMs).catch(() => undefined);
    return value;
  };

  const readModels = await readReadModels(platform);
  const served = new Map<string, StoredLink['served']>();
  for (const { id, key, urls } of await readLinks(platform, recorder)) {
    const visits = await settle(
      () => recorder.visitAll(key),
      (all) => all.every(({ location }) => location === urls.at(-1)),
    );
    served.set(id, Object.fromEntries(visits.map(({ process, location }) => [process, location])));
  }

  const readClicks = async () => {
    await eventually(
      async () => expect((await platform.client.get('/v1/system')).clicks.waiting).toBe(0),
      LONG_WAIT_MS,
    );
    const rows = await platform.sql('select utm_content from clicks where starts_with(utm_content, $1)', [
      recorder.prefix,
    ]);
    return rows.map((row): string => row.utm_content);
  };
  const clicks = await settle(
    readClicks,
    (ids) => countedOnce(recorder.history, { clicks: ids, links: [] }).next().done!,
  );
  const links = (await readLinks(platform, recorder)).map((link) => ({ ...link, served: served.get(link.id) ?? {} }));

  await platform.sql(`update checkpoints set position = 0 where name = 'link-list'; delete from link_list`);
  await platform.client.expect(202, 'POST', '/v1/system/rebuild');
  return { links, clicks, readModels, replayed: await readReadModels(platform) };
}

async function readLinks(platform: Platform, { prefix }: Recorder): Promise<Omit<StoredLink, 'served'>[]> {
  const rows = await platform.sql(
    `select id, key, (select array_agg(data->>'url' order by version) from events where stream = made.stream) as urls,
       (select link->'settings'->>'url' from link_list where id = made.id) as listed,
       coalesce((select clicks + bots from link_clicks where link_id = made.id), 0)::int as total,
       (select count(*) from clicks where link_id = made.id)::int as stored
     from (select stream, substr(stream, 6) as id, lower(data->>'key') as key from events where type = 'LinkCreated') made
     where starts_with(key, $1)`,
    [prefix],
  );
  return rows.map(({ total, stored, ...link }) => ({ ...link, clicks: { total, stored } }));
}

/** Reads the routes and the link list once they have caught up with the log. */
async function readReadModels(platform: Platform): Promise<Record<string, string>> {
  const { client, redis } = platform;
  await eventually(async () => {
    const { position, routes, linkList } = await client.get('/v1/system');
    expect({ routes, linkList }).toMatchObject({ routes: { position, rebuildPosition: null }, linkList: { position } });
  }, LONG_WAIT_MS);
  const shards = await Promise.all((await redis.keys('waypost:routes:*:live')).map((shard) => redis.hgetall(shard)));
  const routes = shards.flatMap((shard) => Object.entries(shard)).filter(([name]) => !name.startsWith('#'));
  const rows = await platform.sql('select id, link_list::text as text from link_list');
  return Object.fromEntries([...routes, ...rows.map(({ id, text }) => [`row ${id}`, text])]);
}
