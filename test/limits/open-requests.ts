import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { connect, type Socket } from 'node:net';
import { streamingLimits } from '../../apps/command/src/streaming/limits';
import { redirectLimits } from '../../apps/redirect/src/limits';
import { addKey } from '../access/callers';
import { eventually, times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { startSite } from '../support/site-server';
import { newSite } from '../support/sites';

export function describeOpenRequests(started: () => Platform): void {
  describe('a process holds open the stated number, and refuses one more, of', () => {
    const sockets: Socket[] = [];
    const send = (port: number, bytes: string) => {
      const socket = connect(port, '127.0.0.1').on('error', () => undefined);
      sockets.push(socket);
      socket.write(bytes);
      return socket;
    };
    const hangUp = () => sockets.splice(0).forEach((socket) => socket.destroy());
    afterEach(hangUp);

    it('requests to origins', async () => {
      const { client } = started();
      const held: ServerResponse[] = [];
      const origin = await startSite(({ url }, response) => {
        if (url === '/held') held.push(response);
        else response.end();
      });
      try {
        const site = await newSite(client, { origin: origin.url });
        await site.expectVisit('/quick', 200);
        const request = `GET /held HTTP/1.1\r\nHost: ${site.host}\r\n\r\n`;
        // Requests are pipelined to save connections, and sent in waves that fit the origin's accept queue.
        const max = redirectLimits.originRequests;
        for (let sent = 0; sent < max;) {
          for (let n = 0; n < 16; n++, sent += 25) send(client.target.visitorPort, request.repeat(25));
          await eventually(() => expect(held.length).toBe(Math.min(sent, max)), 60_000);
        }
        expect((await site.visit('/quick')).status).toBe(503);
        hangUp();
        await site.expectVisit('/quick', 200);
      } finally {
        await origin.stop();
      }
    });

    it('streams and exports', async () => {
      const { client } = started();
      const { openPerProcess: max, openPerCaller: ofOneCaller } = streamingLimits;
      const keys = await times(max / ofOneCaller, () => addKey(client, 'viewer'));
      const statuses = await times(max, async (n) => {
        const head = `Host: localhost\r\nAuthorization: Bearer ${keys[n % keys.length]!.secret}`;
        const [answer] = await once(
          send(client.target.apiPort, `GET /v1/clicks/stream HTTP/1.1\r\n${head}\r\n\r\n`),
          'data',
        );
        return String(answer).slice(9, 12);
      });
      expect(statuses).toEqual(Array(max).fill('200'));
      await client.expect(429, 'HEAD', '/v1/clicks/stream');
      for (const path of ['/v1/clicks/export', '/v1/exports?format=csv']) await client.expect(429, 'GET', path);
      sockets[0]!.destroy();
      await eventually(() => client.expect(200, 'HEAD', '/v1/clicks/stream'));
    });
  });
}
