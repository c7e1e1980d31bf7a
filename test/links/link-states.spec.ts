import { type Database, linkListRow, openDatabase } from '@waypost/database';
import { applyEvents, createLink, type Link, linkAggregate, linkStates, stateOf } from '@waypost/domain';
import { sql } from 'kysely';
import { stateCondition } from '../../apps/command/src/links/queries/state-condition';
import { startPostgres, type TestServer } from '../support/servers';

const now = new Date('2030-01-01T00:00:00.000Z');
const times = [null, ...[-1, 0, 1].map((ms) => new Date(now.getTime() + ms).toISOString())];
const clicks = 2;
const plain = applyEvents(
  linkAggregate,
  '',
  undefined,
  createLink({ domain: 'default', key: 'a', url: 'https://example.com/' }),
)!;

/** Every combination of the causes, each on both sides of its boundary. */
const links: Link[] = [];
for (const trashed of [false, true])
  for (const disabled of [false, true])
    for (const activeFrom of times)
      for (const expiresAt of times)
        for (const maxClicks of [null, clicks - 1, clicks, clicks + 1]) {
          const settings = { ...plain.settings, disabled, activeFrom, expiresAt, maxClicks };
          links.push({
            ...plain,
            id: String(links.length).padStart(3, '0'),
            createdAt: now.toISOString(),
            trashed,
            settings,
          });
        }

let server: TestServer;
let database: Database;

beforeAll(async () => {
  server = await startPostgres();
  database = await openDatabase(server.url);
  await sql`
    insert into link_list select * from json_populate_recordset(null::link_list, ${JSON.stringify(links.map(linkListRow))})
  `.execute(database);
  await sql`insert into link_clicks (link_id, clicks, bots) select id, ${clicks}, 0 from link_list`.execute(database);
});

afterAll(async () => {
  await database.destroy();
  await server.stop();
});

it.each(linkStates)('finds in SQL exactly the links that stateOf calls %s', async (state) => {
  const expected = links.filter((link) => stateOf(link, clicks, now.getTime()) === state).map(({ id }) => id);
  const { rows } = await sql<{ id: string }>`
    select id from link_list join link_clicks on link_id = id where ${stateCondition(state, now)} order by id
  `.execute(database);
  expect(expected).not.toEqual([]);
  expect(rows.map(({ id }) => id)).toEqual(expected);
});
