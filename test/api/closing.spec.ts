import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { useWorkerPlatform } from '../support/shared-platform';

let platform: Platform;
useWorkerPlatform((started) => (platform = started));

it('answers a request that arrives while the server closes with a problem document', async () => {
  const { apiPort } = platform.client.target;
  const open = async () => {
    const socket = connect(apiPort, '127.0.0.1');
    await once(socket, 'connect');
    return socket;
  };
  // The server closes idle connections at once, but waits for one on which a request has begun.
  const socket = await open();
  socket.write('GET /healthz HTTP/1.1\r\nHost: localhost\r\n');
  await platform.client.get('/healthz');

  const exited = platform.kill('command', 'SIGTERM');
  await eventually(() => expect(open().then((probe) => probe.destroy())).rejects.toThrow(/ECONNREFUSED/));
  socket.write('\r\n');
  const [head, body] = (await text(socket)).split('\r\n\r\n');
  await exited;

  expect(head).toMatch(/^HTTP\/1\.1 503 /);
  expect(head).toMatch(/^content-type: application\/problem\+json/im);
  expect(head).toMatch(/^retry-after: 2\b/im);
  expect(JSON.parse(body!)).toMatchObject({ code: 'unavailable', detail: 'This process is stopping.' });
});
