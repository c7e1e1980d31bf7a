import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import {
  ApiError,
  type ClientOptions,
  ConnectionError,
  createClient,
  type FetchInit,
  TimeoutError,
  UnexpectedResponseError,
  verifyWebhook,
  type WaypostClient,
  WebhookVerificationError,
} from './index';

type Reply = (init: FetchInit) => Response | Promise<Response>;

const url = 'https://example.com/';
const ok: Reply = () => Response.json({ items: [], next: null });
const lost: Reply = () => Promise.reject(new TypeError('fetch failed', { cause: { code: 'ECONNRESET' } }));
const silent: Reply = ({ signal }) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(new Error('aborted'))));
const problem =
  (status: number, headers = {}): Reply =>
  () =>
    Response.json({ code: 'unavailable', detail: 'Not now.' }, { status, headers });

/** A body that sends these chunks, and then ends or falls silent. */
const streamed =
  (chunks: string[], then: 'end' | 'silence'): Reply =>
  ({ signal }) => {
    const body = new ReadableStream({
      start(controller) {
        for (const chunk of chunks) controller.enqueue(Buffer.from(chunk));
        if (then === 'end') controller.close();
        else signal.addEventListener('abort', () => controller.error(new Error('aborted')));
      },
    });
    return new Response(body, { headers: { 'content-type': 'text/event-stream' } });
  };

/** A client whose requests get these replies in order. The last reply repeats. */
function clientWith(replies: Reply[], options: Partial<ClientOptions> = {}) {
  const sent: { url: string; headers: Record<string, string>; at: number }[] = [];
  const fetch = async (url: string, init: FetchInit) => {
    sent.push({ url, headers: { ...init.headers }, at: Date.now() });
    return (replies[sent.length - 1] ?? replies.at(-1)!)(init);
  };
  return { sent, waypost: createClient({ baseUrl: 'https://api.test/base/', apiKey: 'key', fetch, ...options }) };
}

/** Runs the timers, and returns the result or the error. */
async function settle(promise: Promise<unknown>): Promise<unknown> {
  const outcome = promise.catch((error: unknown) => error);
  await jest.runAllTimersAsync();
  return outcome;
}

beforeEach(() => jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'] }));
afterEach(() => jest.useRealTimers());

describe('a request', () => {
  it('encodes its path and query, repeats lists and leaves out what is undefined', () => {
    const { waypost } = clientWith([ok]);
    expect(waypost.urlOf('getDomain', 'a/b?c#d%')).toBe('https://api.test/base/v1/domains/a%2Fb%3Fc%23d%25');
    expect(waypost.urlOf('listLinks', { tag: ['a&b', 'c+'], broken: false, q: undefined })).toBe(
      'https://api.test/base/v1/links?tag=a%26b&tag=c%2B&broken=false',
    );
  });

  it.each(['', '.', '..'])('is not sent with "%s" in its path, which would name another route', async (tag) => {
    const { waypost, sent } = clientWith([ok]);
    await expect(waypost.deleteTag(tag)).rejects.toThrow(TypeError);
    expect(sent).toEqual([]);
  });

  it('refuses a malformed key without quoting it', async () => {
    const { waypost } = clientWith([ok], { apiKey: 'top\nsecret' });
    await expect(waypost.getMe()).rejects.toThrow(/^The authorization header has an invalid character$/);
  });

  it.each(['api.test', 'ftp://api.test', 'https://me:secret@api.test', 'https://api.test/?a'])(
    'cannot be based on %s',
    (baseUrl) => expect(() => createClient({ baseUrl })).toThrow('baseUrl must be'),
  );
});

describe('retries', () => {
  it('back off, are bounded, and end with the last error', async () => {
    const { waypost, sent } = clientWith([lost, problem(503)], { retries: 7 });
    expect(await settle(waypost.getMe())).toBeInstanceOf(ApiError);
    const waits = sent.slice(1).map(({ at }, index) => at - sent[index]!.at);
    const ceilings = [500, 1000, 2000, 4000, 8000, 8000, 8000];
    expect(waits.map((wait, index) => wait >= ceilings[index]! / 2 - 1 && wait <= ceilings[index]!)).toEqual(
      ceilings.map(() => true),
    );
  });

  it('wait for Retry-After, in seconds or as a date', async () => {
    jest.setSystemTime(0);
    const date = new Date(20_000).toUTCString();
    const { waypost, sent } = clientWith([
      problem(429, { 'retry-after': '7' }),
      problem(503, { 'retry-after': date }),
      ok,
    ]);
    await settle(waypost.getMe());
    expect(sent.map(({ at }) => at)).toEqual([0, 7000, 20_000]);
  });

  it.each([
    ['a long Retry-After', problem(429, { 'retry-after': '900' })],
    ['a 500', problem(500)],
  ])('are not made after %s', async (_, reply) => {
    const { waypost, sent } = clientWith([reply, ok]);
    expect(await settle(waypost.getMe())).toBeInstanceOf(ApiError);
    expect(sent).toHaveLength(1);
  });

  it('share one idempotency key, which the next call does not', async () => {
    const { waypost, sent } = clientWith([lost, ok]);
    await settle(waypost.createLink({ url }));
    await settle(waypost.createLink({ url }));
    const [first, retry, next] = sent.map(({ headers }) => headers['idempotency-key']);
    expect([retry === first, next === first]).toEqual([true, false]);
  });

  it.each<[string, (waypost: WaypostClient) => Promise<unknown>]>([
    ['a PATCH', (waypost) => waypost.updateLink('a', {})],
    ['a DELETE', (waypost) => waypost.deleteRule('a')],
    ['a request for a secret', (waypost) => waypost.createApiKey({ name: 'a', role: 'viewer' })],
    ['a new password', (waypost) => waypost.changePassword({ currentPassword: 'a', password: 'b' })],
    ['a rebuild', (waypost) => waypost.rebuildRoutes()],
  ])('of %s are made only after a 429 from the API', async (_, call) => {
    for (const reply of [lost, problem(503), () => new Response('Slow down', { status: 429 })]) {
      const { waypost, sent } = clientWith([problem(429), reply, ok]);
      expect(await settle(call(waypost))).toBeInstanceOf(Error);
      expect(sent).toHaveLength(2);
    }
  });

  it('are never made of a stream', async () => {
    const { waypost, sent } = clientWith([problem(429), ok]);
    expect(await settle(waypost.startImport(new Blob(['a']).stream()))).toBeInstanceOf(ApiError);
    expect(sent).toHaveLength(1);
  });
});

describe('a call', () => {
  it.each([
    ['for the response', silent],
    ['in the middle of the body', streamed(['{"id":'], 'silence')],
  ])('times out while it waits %s', async (_, reply) => {
    const { waypost } = clientWith([reply], { retries: 0 });
    expect(await settle(waypost.getMe())).toBeInstanceOf(TimeoutError);
  });

  it.each([
    ['the response', silent],
    ['a retry', lost],
  ])("rejects with its signal's reason while it waits for %s", async (_, reply) => {
    const { waypost, sent } = clientWith([reply]);
    const controller = new AbortController();
    setTimeout(() => controller.abort('Enough'), 100);
    expect(await settle(waypost.getMe({ signal: controller.signal }))).toBe('Enough');
    expect(sent).toHaveLength(1);
  });

  it("names the system's error when nothing answers", async () => {
    const error = await settle(clientWith([lost]).waypost.getMe());
    expect(error).toBeInstanceOf(ConnectionError);
    expect(error).toHaveProperty('message', 'No answer from Waypost at https://api.test/base (ECONNRESET)');
  });

  it.each<[string, Reply]>([
    ['a web page', () => new Response('<h1>Welcome</h1>')],
    ['an empty body', () => new Response(null, { status: 204 })],
    ["another program's error", () => Response.json({ message: 'No' }, { status: 400 })],
  ])('takes %s for no answer of the API', async (_, reply) => {
    const { waypost } = clientWith([reply]);
    expect(await settle(waypost.getMe())).toBeInstanceOf(UnexpectedResponseError);
    expect(await settle(waypost.listLinks().items().next())).toBeInstanceOf(UnexpectedResponseError);
  });

  it('does not take a web page for a deletion', async () => {
    const { waypost } = clientWith([() => new Response('<h1>Sign in</h1>')]);
    expect(await settle(waypost.trashLink('a'))).toBeInstanceOf(UnexpectedResponseError);
  });

  it('lets a download wait for a slow reader, but not for a silent server', async () => {
    const slow = await clientWith([streamed(['a', 'b', 'c'], 'end')]).waypost.exportLinks({ format: 'csv' });
    await jest.advanceTimersByTimeAsync(600_000);
    expect(await text(slow)).toBe('abc');
    const stalled = await clientWith([streamed(['a'], 'silence')]).waypost.exportLinks({ format: 'csv' });
    expect(await settle(text(stalled))).toBeInstanceOf(TimeoutError);
  });
});

describe('the live stream', () => {
  it('resumes from the last whole event or heartbeat, through more failures than a request may have', async () => {
    const { waypost, sent } = clientWith([
      streamed(['retry: 1000\nid: 4\n', '\n'], 'silence'),
      ...Array<Reply>(4).fill(lost),
      streamed(['id: 5\ndata: {"id"', ':"a"}\n\nid: 6\ndata: {"id":'], 'end'),
      streamed(['id: 6\ndata: {"id":"b"}\n\n'], 'end'),
    ]);
    const stream = waypost.streamClicks();
    expect(await settle(stream.next())).toMatchObject({ value: { id: 'a' } });
    expect(await settle(stream.next())).toMatchObject({ value: { id: 'b' } });
    expect(sent.map(({ headers }) => headers['last-event-id'])).toEqual([undefined, '4', '4', '4', '4', '4', '5']);
  });

  it.each([
    ['never connects', lost, ConnectionError],
    ['gets something other than events', ok, UnexpectedResponseError],
    ['gets an event that never ends', streamed(['data: ', 'a'.repeat(2 ** 20)], 'silence'), UnexpectedResponseError],
  ])('fails if it %s', async (_, reply, expected) => {
    expect(await settle(clientWith([reply]).waypost.streamClicks().next())).toBeInstanceOf(expected);
  });
});

describe('verifying a webhook', () => {
  const secret = `whsec_${Buffer.from('a secret for this test').toString('base64')}`;
  const body = '{"type":"clicks"}';
  const signedAt = (at: Date) => ({
    'Webhook-Id': '1',
    'Webhook-Timestamp': String(Math.floor(at.getTime() / 1000)),
    'Webhook-Signature': new Webhook(secret).sign('1', at, body),
  });

  it('takes headers in any case, or those of the Fetch API', () => {
    const headers = signedAt(new Date());
    expect(verifyWebhook(secret, body, headers).type).toBe('clicks');
    expect(verifyWebhook(secret, body, new Headers(headers)).type).toBe('clicks');
  });

  it('refuses a request that is old or unsigned', () => {
    const old = signedAt(new Date(Date.now() - 600_000));
    expect(() => verifyWebhook(secret, body, old)).toThrow(WebhookVerificationError);
    expect(() => verifyWebhook(secret, body, {})).toThrow(WebhookVerificationError);
  });

  it('tells a body that was already parsed from a forgery', () => {
    expect(() => verifyWebhook(secret, JSON.parse(body), signedAt(new Date()))).toThrow('raw request body');
  });
});
