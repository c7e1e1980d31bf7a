import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';

const url = 'https://example.com/';
let platform: Platform;
let client: Client;
sharePlatform((started) => ({ client } = platform = started));

/** Makes a link's row look as if it had been written before the setting existed. */
const dropSetting = (id: string, setting: string) =>
  platform.sql("update link_list set link = link #- array['settings', $2] where id = $1 returning id", [id, setting]);

async function verifyLinkList() {
  const { id } = await client.expect(202, 'POST', '/v1/system/verifications', { models: ['linkList'], repair: false });
  const report = () => client.get(`/v1/system/verifications/${id}`);
  await eventually(async () => expect((await report()).state).toBe('done'), 60_000);
  return report();
}

it('verifies a setting that an old row of the link list lacks as its default', async () => {
  const byDefault = await client.link({ url });
  const chosen = await client.link({ url, maxClicks: 5 });
  const bare = await client.link({ url });
  for (const { id } of [byDefault, chosen]) expect(await dropSetting(id, 'maxClicks')).toEqual([{ id }]);
  await platform.sql("update link_list set link = link - 'settings' where id = $1", [bare.id]);

  const { results, findings } = await verifyLinkList();

  expect(results).toMatchObject([{ checked: 3, wrong: 2 }]);
  expect(findings).toEqual([chosen.id, bare.id].sort().map((name) => ({ model: 'linkList', kind: 'wrong', name })));
});
