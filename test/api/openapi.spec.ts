import type { Client } from '../support/client';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';

let platform: Platform;
let client: Client;
sharePlatform((started) => ({ client } = platform = started));

it('describes the fields that a link really has, and every schema it refers to', async () => {
  const { json: document, text } = await client.api('GET', '/openapi.json', undefined, { authorization: undefined });
  const { schemas } = document.components;
  for (const [, name] of text.matchAll(/"#\/components\/schemas\/([^"]+)"/g)) expect(schemas).toHaveProperty([name]);

  const link = await client.link({ url: 'example.com', key: 'a b', keyFallback: true });
  expect(Object.keys(schemas.Link.properties).sort()).toEqual(Object.keys(link).sort());
  expect(schemas.NewLink.required).toEqual(['url']);
  expect(document.paths['/v1/links'].get.parameters.map(({ name }: any) => name)).toEqual(
    expect.arrayContaining(['q', 'tag', 'cursor']),
  );
});

it('serves a browsable page with all of its assets', async () => {
  const assets = [...(await client.api('GET', '/docs')).text.matchAll(/(?:src|href)=["']([^"'#]+)/g)].map(
    (match) => match[1]!,
  );
  expect(assets.length).toBeGreaterThan(2);
  for (const asset of assets) {
    const { origin, pathname } = new URL(asset, 'http://self.example/docs');
    expect([origin, (await client.api('GET', pathname)).status]).toEqual(['http://self.example', 200]);
  }
});

it('names every operation and every JSON body', async () => {
  const operations = Object.values<any>((await client.get('/openapi.json')).paths).flatMap(Object.values);
  const ids = operations.map((operation) => operation.operationId);
  expect(ids).toEqual([...new Set(ids)].map(() => expect.stringMatching(/^[a-z]+([A-Z][a-z]+)+$/)));

  const hasUnnamedBody = ({ requestBody, responses }: any) =>
    [requestBody, ...Object.values(responses)].some((body) => {
      const json = body?.content?.['application/json'];
      return json && !json.schema.$ref;
    });
  expect(operations.filter(hasUnnamedBody).map((operation) => operation.operationId)).toEqual([]);
});

it('lets the test client wait for a command that was answered with 202', async () => {
  await platform.kill('projector', 'SIGSTOP');
  const creating = client.link({ url: 'https://example.com/', key: 'slow' });
  try {
    await eventually(async () => {
      const { position, linkList } = await client.get('/v1/system');
      expect(position).toBeGreaterThan(linkList.position);
    });
    // This command began later than the first, so the first has had its 202 as well.
    expect((await client.api('POST', '/v1/links', { url: 'https://example.com/' })).status).toBe(202);
  } finally {
    await platform.kill('projector', 'SIGCONT');
  }
  await creating;
  expect((await client.visit('/slow')).status).toBe(302);
});
