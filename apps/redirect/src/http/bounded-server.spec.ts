import { once } from 'node:events';
import type { RequestListener, Server, ServerResponse } from 'node:http';
import { type AddressInfo, connect, type Socket } from 'node:net';
import { eventually } from '../../../../test/support/eventually';
import { httpLimits } from '../limits';
import { createBoundedServer } from './bounded-server';

let server: Server;
const clients: Socket[] = [];
afterEach(async () => {
  for (const client of clients.splice(0)) client.destroy();
  server.closeAllConnections();
  await once(server.close(), 'close');
});

const get = (path = '/') => `GET ${path} HTTP/1.1\r\nHost: x\r\n\r\n`;
const echo: RequestListener = ({ url }, response) => void response.end(`<${url}>`);

/** Returns the limits in force, so that a test can tighten one once its request has arrived. */
async function serve(changed: Partial<typeof httpLimits>, handle = echo) {
  const limits = { ...httpLimits, checkMs: 20, ...changed };
  server = createBoundedServer(handle, limits);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return limits;
}

async function open(sent = '') {
  const accepted = once(server, 'connection');
  const socket = connect((server.address() as AddressInfo).port, '127.0.0.1');
  clients.push(socket);
  const client = { socket, received: '', served: (await accepted)[0] as Socket };
  socket.on('error', () => undefined).on('data', (chunk: Buffer) => (client.received += chunk.toString()));
  socket.write(sent);
  return client;
}

type Client = Awaited<ReturnType<typeof open>>;
const expectAnswer = (client: Client, text: string) => eventually(() => expect(client.received).toContain(text));
const expectClosed = ({ served }: Client, meanwhile?: () => unknown) =>
  eventually(() => {
    meanwhile?.();
    expect(served.destroyed).toBe(true);
  });

it.each([
  ['sends nothing', '', ''],
  ['dribbles its headers', 'GET / HTTP/1.1\r\nX: ', 'x'],
  ['dribbles the headers of its second request', `${get()}GET / HTTP/1.1\r\nX: `, 'x'],
  ['sends only empty lines', '', '\r\n'],
])('closes a connection that %s', async (_name, start, drop) => {
  await serve({ headMs: 100 });
  const client = await open(start);
  await expectClosed(client, () => client.socket.write(drop));
});

it('closes a connection that stays idle after an answer', async () => {
  const limits = await serve({});
  const client = await open(get());
  await expectAnswer(client, '</>');
  limits.idleMs = 50;
  await expectClosed(client);
});

it('keeps a quiet connection for as long as its response is pending', async () => {
  let owed: ServerResponse | undefined;
  const limits = await serve({}, ({ url }, response) => {
    if (url === '/slow') owed = response;
    else response.end();
  });
  const waiting = await open(get('/slow'));
  await eventually(() => expect(owed).toBeDefined());
  limits.idleMs = 50;
  await expectClosed(await open(get()));
  owed!.end('at last');
  await expectAnswer(waiting, 'at last');
});

it.each([
  ['Content-Length: 999999999999', 'x'.repeat(1000)],
  ['Transfer-Encoding: chunked', '1\r\nx\r\n'],
])('answers a request with "%s", and then cuts off its endless body', async (framing, more) => {
  await serve({ unusedBodyMs: 100 });
  const client = await open(`POST / HTTP/1.1\r\nHost: x\r\n${framing}\r\n\r\n`);
  await expectAnswer(client, '</>');
  await expectClosed(client, () => client.socket.write(more));
});

it('keeps a connection whose body ends after the answer', async () => {
  await serve({});
  const client = await open('POST / HTTP/1.1\r\nHost: x\r\nContent-Length: 2\r\n\r\na');
  await expectAnswer(client, '</>');
  client.socket.write(`b${get('/next')}`);
  await expectAnswer(client, '</next>');
});

it('cuts off a body that is wanted but never ends', async () => {
  await serve({ headMs: 100, requestMs: 200 }, (request) => void request.resume());
  const client = await open('POST / HTTP/1.1\r\nHost: x\r\nContent-Length: 999999\r\n\r\n');
  await expectClosed(client, () => client.socket.write('x'));
});

it('closes a connection whose client reads no answers, but not one that waits for a slow answer', async () => {
  const large = Buffer.alloc(1024 * 1024);
  await serve({ stalledMs: 100 }, ({ url }, response) => {
    if (url !== '/slow') response.end(large);
  });
  const [waiting, deaf] = [await open(get('/slow')), await open()];
  deaf.socket.pause().write(get().repeat(100));
  await expectClosed(deaf);
  expect(waiting.served.destroyed).toBe(false);
});

it('works on a few pipelined requests at a time, and answers all of them in order', async () => {
  const held: (() => void)[] = [];
  let holding = true;
  await serve({}, (request, response) =>
    holding ? void held.push(() => echo(request, response)) : echo(request, response),
  );
  const paths = Array.from({ length: 1 + httpLimits.pipelined }, (_, n) => `/${n}`);
  const client = await open(paths.map((path) => get(path)).join(''));
  await eventually(() => expect(client.served.bytesRead).toBe(client.socket.bytesWritten));
  expect(held).toHaveLength(1 + httpLimits.pipelinedAtOnce);
  holding = false;
  for (const answer of held) answer();
  await expectAnswer(client, `<${paths.at(-1)}>`);
  expect(client.received.match(/(?<=<)[^>]+/g)).toEqual(paths);
});

it('closes a connection that pipelines more than that', async () => {
  const started: ServerResponse[] = [];
  await serve({}, (_request, response) => void started.push(response));
  await expectClosed(await open(get().repeat(2 + httpLimits.pipelined)));
  expect(started).toHaveLength(1 + httpLimits.pipelinedAtOnce);
});

it('makes room for a new connection by closing the quietest', async () => {
  await serve({ connections: 3, headMs: 60_000, stalledMs: 20 }, (request, response) =>
    request.url === '/large' ? void response.end(Buffer.alloc(64 * 1024 * 1024)) : echo(request, response),
  );
  const [busy, idle, deaf] = [await open(), await open(), await open()];
  busy.socket.write(get());
  await expectAnswer(busy, '</>');
  // Its end shows that the connections have been looked at since.
  deaf.socket.pause().write(get('/large'));
  await expectClosed(deaf);

  const newcomers = [await open(get()), await open(get())];
  for (const newcomer of newcomers) await expectAnswer(newcomer, '</>');
  expect([idle, busy].map(({ served }) => served.destroyed)).toEqual([true, false]);
});
