import type { Client } from '../support/client';
import { sharePlatform } from '../support/shared-platform';

let client: Client;
sharePlatform((platform) => ({ client } = platform));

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
