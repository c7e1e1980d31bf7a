import { ClickReader, type EnrichedClick, enrichedClickSchema } from '@waypost/click-store';
import { HitBuffer } from '@waypost/click-stream';
import { Database } from '@waypost/database';
import { ClickCounter } from '../../apps/projector/src/clicks/count/click-counter';
import { eventually, times } from '../support/eventually';
import { expectBlocked, whileLocked } from '../support/locks';
import { type Platform, startPlatform } from '../support/platform';
import { append, batchOf, drained, feed, madeClick } from './made-clicks';

let platform: Platform;
let database: Database;
let reader: ClickReader;

beforeAll(async () => {
  platform = await startPlatform();
  database = new Database(platform.databaseUrl);
  reader = new ClickReader(database);
});

afterAll(async () => {
  await database.destroy();
  await platform.stop();
});

/** The link's clicks according to each place that counts them. */
async function countsOf(linkId: string): Promise<number[]> {
  const [row] = await platform.sql(
    `select (select count(*) from clicks where link_id = $1) as raw,
       (select clicks from link_clicks where link_id = $1) as total,
       (select sum(clicks) from click_rollups where link_id = $1 and span = 'day') as days,
       (select sum(clicks) from click_rollups where link_id = $1 and span = 'quarter') as quarters`,
    [linkId],
  );
  return Object.values(row).map(Number);
}

const many = (linkId: string, count: number) => Array.from({ length: count }, () => madeClick(linkId, Date.now()));
const stored = async (linkId: string) => (await reader.after(0, 1000, { linkId })).clicks;

it('counts a batch once, however often it is delivered', async () => {
  const [first, second] = [batchOf(many('repeated', 3)), batchOf(many('repeated', 2))];
  await append(platform, first, first);
  await drained(platform);
  await append(platform, first, second);
  await drained(platform);
  expect(await countsOf('repeated')).toEqual([5, 5, 5, 5]);
});

it('counts each click once when counters overlap, and shows a reader every one in order', async () => {
  await feed(platform, many('model', 1));
  const model = enrichedClickSchema.parse((await stored('model'))[0]);
  const clicks: EnrichedClick[] = [...Array(600).keys()].map((n) => ({ ...model, id: `r${n}`, linkId: 'raced' }));
  const counting = times(11, (n) => new ClickCounter(database).count(clicks.slice(n * 50, n * 50 + 100)));

  const seen: string[] = [];
  let position = 0;
  await eventually(async () => {
    const page = await reader.after(position, 70, { linkId: 'raced' });
    seen.push(...page.clicks.map((click) => click.id));
    position = page.position;
    expect(seen.toSorted()).toEqual(clicks.map((click) => click.id).sort());
  }, 60_000);
  await counting;
  expect(await countsOf('raced')).toEqual([600, 600, 600, 600]);
});

it('dead-letters what cannot be read, and counts the clicks beside and behind it', async () => {
  const { client, redis } = platform;
  const before: number = (await client.get('/v1/system')).clicks.dropped;
  await redis.xadd('waypost:{clicks}:stream', '*', 'count', '1e30');
  await append(platform, ...Array.from({ length: 110 }, () => ({ text: '{"id":', count: 1 })));
  await feed(platform, [madeClick('beside', Date.now()), madeClick('no\0id', Date.now())]);

  expect(await countsOf('beside')).toEqual([1, 1, 1, 1]);
  expect((await client.get('/v1/system')).clicks).toEqual({ waiting: 0, dropped: before + 112 });
  expect(await redis.llen('waypost:{clicks}:unreadable')).toBe(100);
});

it('counts a click whose headers are broken, and one that has nothing', async () => {
  const broken = `\0\x1f\x1e\ud800"\\${'x'.repeat(9000)}`;
  const query = `utm_source=a%00%1Fb%ED%A0%80&utm_term=${'%F0%9F%98%80'.repeat(200)}`;
  const headers = { userAgent: broken, referrer: broken, country: broken, address: broken, query };
  await feed(platform, [madeClick('broken', Date.now(), { ...headers, confirmed: true })]);
  await feed(platform, [madeClick('broken', Date.now(), { destination: '' })]);
  expect(await stored('broken')).toMatchObject([
    { bot: false, referrer: null, country: null, browser: null, utmSource: 'a  b\ufffd\ufffd\ufffd' },
    { destination: '' },
  ]);
});

it('adds a tally once, even if the projector died before it released it', async () => {
  await platform.kill('projector', 'SIGTERM');
  const tallies = new HitBuffer(platform.redis, 'rule-hits');
  const hits = (count: number, lastAt: number) => tallies.add(new Map([['rule-1', { hits: count, lastAt }]]));
  await hits(100, 1000);
  await platform.sql('insert into added_tallies (id) values ($1)', [(await tallies.seal())!.id]);
  await hits(2, 5000);
  await hits(3, 4000);
  await platform.start('projector');
  await eventually(async () =>
    expect(await database.selectFrom('rule_hits').selectAll().execute()).toEqual([
      { rule_id: 'rule-1', hits: 5, last_hit_at: new Date(5000) },
    ]),
  );
});

it('loses and doubles nothing when a projector is killed in a backlog, and another knows the same visitor', async () => {
  await feed(platform, many('killed', 1));
  await platform.addProjector();
  const addBacklog = () => append(platform, ...Array.from({ length: 250 }, () => batchOf(many('killed', 100))));
  await addBacklog();
  await eventually(async () => expect((await countsOf('killed'))[0]).toBeGreaterThan(1), 60_000);
  // The lock ensures that there is still a backlog, and a transaction under way, when the projector dies.
  await whileLocked(platform, 'click_counter', async () => {
    await addBacklog();
    await expectBlocked(platform, 'click_counter', 1);
    await platform.kill('projector');
  });
  await drained(platform);
  expect(await countsOf('killed')).toEqual([50_001, 50_001, 50_001, 50_001]);
  const visitors = await platform.sql(`
    select count(distinct visitor) = count(distinct (at at time zone 'UTC')::date) as one from clicks where link_id = 'killed'`);
  expect(visitors).toEqual([{ one: true }]);
});
