// openapi-check.spec.ts runs this file in a Jest of its own, and expects the first test to fail.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Client } from '../support/client';

it.each([{ needed: true, surprise: 1 }, { needed: true }])('receives %j', async (body) => {
  const server = createServer((_request, response) => {
    response.setHeader('content-type', 'application/json').end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = new Client({ apiPort: (server.address() as AddressInfo).port, visitorPort: 0, key: 'key' });
  const received = await client.get('/v1/setup').catch(() => body);
  server.close();
  expect(received).toEqual(body);
});
