import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigResourceTypes, Partitioners } from 'kafkajs';
import { kafkaLimits } from '../../libs/kafka/src/limits';
import { eventually } from '../support/eventually';
import { type Broker, describeWithKafka, kafkaSettings } from '../support/kafka';
import { type Platform, startPlatform } from '../support/platform';
import { trackProcess } from '../support/run-folder';
import { projectRoot } from '../support/scratch';
import { faultsOfMessage } from './asyncapi';
import { expectCounted, expectPublished } from './progress';
import { clientOf, LONG_WAIT_MS, readTopic, withAdmin } from './topic-reader';

let broker: Broker;
let platform: Platform;

async function start(started: Broker) {
  broker = started;
  const env = kafkaSettings({ KAFKA_BROKERS: broker.addresses.plain });
  platform = await startPlatform({ ...env, WAYPOST_TRUSTED_PROXIES: '127.0.0.1', WAYPOST_OUTBOUND_ALLOW: '127.0.0.1' });
}

async function publishedEvents() {
  await expectPublished(platform);
  return readTopic(broker, 'waypost.events', (await call('GET', 'system')).position);
}

async function call(method: string, path: string, body?: unknown) {
  const answer = await platform.client.api(method, `/v1/${path}`, body);
  if (answer.status >= 300) throw new Error(`${method} ${path}: ${answer.text}`);
  return answer.json;
}

/** Creates, changes and deletes one of everything. Returns the secrets involved. */
async function changeEverything(): Promise<string[]> {
  const url = 'https://example.com/';
  await call('POST', 'domains', { host: 'go.example.com' });
  await call('PATCH', 'domains/go.example.com', { homeUrl: url, keyStyle: 'numeric', layout: { header: '<p>' } });
  await call('DELETE', 'domains/go.example.com');
  const { id } = await call('POST', 'links', { url, password: 'open sesame' });
  const hashes = await platform.sql('select value from secrets');
  const targeting = { targets: [{ url, when: { os: 'ios', language: ['de'] } }], split: [{ url, weight: 1 }] };
  const changes = { url: `${url}new`, key: 'renamed', title: 'Größe 😀', tags: ['a'], redirectStatus: 301 };
  await call('PATCH', `links/${id}`, { ...changes, ...targeting, expiresAt: '2099-01-01T00:00:00Z', password: null });
  await call('DELETE', `links/${id}`);
  await call('POST', `links/${id}/restore`);
  await call('DELETE', `links/${id}`);
  await call('POST', `links/${id}/purge`);
  const page = await call('POST', 'pages', { title: 'Hello', markdown: '# Hello' });
  await call('PATCH', `pages/${page.id}`, { title: 'Welcome' });
  const rule = await call('POST', 'rules', {
    syntax: 'path',
    pattern: '/old',
    action: { type: 'page', pageId: page.id },
  });
  await call('PATCH', `rules/${rule.id}`, { action: { type: 'redirect', to: url }, query: { a: 'b' } });
  await call('POST', 'rewrite-tags', { name: 'sku', pattern: '[a-z]+' });
  await call('PATCH', 'rewrite-tags/sku', { pattern: '[0-9]+' });
  for (const path of [`rules/${rule.id}`, `pages/${page.id}`, 'rewrite-tags/sku']) await call('DELETE', path);
  const key = await call('POST', 'api-keys', { name: 'ci', role: 'viewer' });
  await call('PATCH', `api-keys/${key.id}`, { role: 'editor' });
  await call('DELETE', `api-keys/${key.id}`);
  const person = await call('POST', 'people', { name: 'ada', role: 'viewer', password: 'first long password' });
  await call('PATCH', `people/${person.id}`, { name: 'grace', role: 'editor', password: 'second long password' });
  hashes.push(...(await platform.sql('select value from secrets')));
  await call('DELETE', `people/${person.id}`);
  const endpoint = `http://127.0.0.1:${platform.client.target.visitorPort}/token-in-path`;
  const webhook = await call('POST', 'webhooks', { url: endpoint, events: ['clicks'] });
  await call('PATCH', `webhooks/${webhook.id}`, { description: 'Reports' });
  for (const action of ['pause', 'resume']) await call('POST', `webhooks/${webhook.id}/${action}`);
  const rotated = await call('POST', `webhooks/${webhook.id}/rotate-secret`, {});
  await call('DELETE', `webhooks/${webhook.id}`);
  const tokens = [key.secret, webhook.secret, rotated.secret, 'token-in-path', platform.client.target.key];
  return ['open sesame', 'long password', ...tokens, ...hashes.map((row) => row.value)];
}

/** Makes an event that holds about 30,000 bytes for each target, which do not compress. */
async function largeEvent(targets: number, bytes = 22_500) {
  const target = () => ({
    url: `https://example.com/${randomBytes(bytes).toString('base64url')}`,
    when: { os: 'ios' },
  });
  const links = [{ url: 'https://example.com/', targets: Array.from({ length: targets }, target) }];
  await call('POST', 'links/bulk', { links });
  const [event] = (await call('GET', 'events?sort=newest&limit=1')).items;
  expect(event.data.targets).toHaveLength(targets);
  return event;
}

function limitEventsTopic(bytes: string) {
  const topic = { type: ConfigResourceTypes.TOPIC, name: 'waypost.events' };
  const name = 'max.message.bytes';
  return withAdmin(broker, async (admin) => {
    await admin.alterConfigs({
      validateOnly: false,
      resources: [{ ...topic, configEntries: [{ name, value: bytes }] }],
    });
    await eventually(async () => {
      const now = await admin.describeConfigs({
        includeSynonyms: false,
        resources: [{ ...topic, configNames: [name] }],
      });
      expect(now.resources[0]!.configEntries[0]!.configValue).toBe(bytes);
    });
  });
}

describeWithKafka('The Kafka topics', start, () => {
  afterAll(() => platform.stop());

  it('publishes each event of the audit feed once, under its stream, as documented and without a secret', async () => {
    const secrets = await changeEverything();
    const seen = await publishedEvents();
    const { items } = await platform.client.get('/v1/events?limit=1000');

    expect(seen.map(({ event }) => event.data).sort((a, b) => a.id - b.id)).toEqual(items);
    for (const { key, event } of seen) {
      const { id, type, at, stream } = event.data;
      expect({ key, ...event }).toMatchObject({ key: stream, subject: stream, id, type: `waypost.${type}`, time: at });
    }
    expect(seen.flatMap((message) => faultsOfMessage('waypost.events', message))).toEqual([]);
    expect(secrets).not.toContain(undefined);
    expect(secrets.filter((secret) => seen.some(({ text }) => text.includes(secret)))).toEqual([]);
  });

  it('publishes a click under its link, as documented and without the address, and counts it', async () => {
    const { client } = platform;
    const link = await client.link({ url: 'https://example.com/?utm_source=news' });
    await client.visit(`/${link.key}`, { 'x-forwarded-for': '203.0.113.77', referer: 'https://blog.example.org/post' });
    await client.visit(`/${link.key}`, { 'x-forwarded-for': '203.0.113.77', referer: 'http://203.0.113.77/' });
    await expectCounted(platform, link.id, 2);

    const seen = await readTopic(broker, 'waypost.clicks', 2);
    const stored = await platform.sql('select id, domain from clicks order by position');
    expect(seen.map(({ key, event }) => [key, event.id])).toEqual(stored.map(({ id }) => [link.id, id]));
    expect(seen[0]!.event.data).toMatchObject({ domain: 'localhost', referrer: 'blog.example.org', utmSource: 'news' });
    expect(stored.map((row) => row.domain)).toEqual(['default', 'default']);
    expect(seen.flatMap((message) => faultsOfMessage('waypost.clicks', message))).toEqual([]);
    expect(seen.map(({ text }) => text).join()).not.toMatch(/203\.0\.113\.77|127\.0\.0\.1/);
  });

  it('runs the consumer in the docs', async () => {
    const link = await platform.client.link({ url: 'https://example.com/docs' });
    const code = /```js\n(.*?)```/s.exec(readFileSync(join(projectRoot, 'docs/kafka.md'), 'utf8'))![1]!;
    const env = { ...process.env, KAFKA_BROKERS: broker.addresses.plain };
    const consumer = spawn(process.execPath, ['--input-type=module', '-e', code], { cwd: projectRoot, env });
    trackProcess(consumer.pid);
    const ended = once(consumer, 'close');
    let output = '';
    for (const stream of [consumer.stdout, consumer.stderr]) stream.on('data', (chunk) => (output += String(chunk)));
    try {
      await platform.client.visit(`/${link.key}`);
      await eventually(() => expect(output).toContain(`${link.id} → https://example.com/docs`), LONG_WAIT_MS);
    } finally {
      consumer.kill('SIGKILL');
      await ended;
    }
  });

  it('sends nothing again after a rebuild, an emptied Redis and a restart', async () => {
    const ids = async () => (await publishedEvents()).map(({ event }) => Number(event.id)).sort((a, b) => a - b);
    const before = await ids();
    await call('POST', 'system/rebuild');
    await eventually(async () => expect((await call('GET', 'system')).routes.rebuildPosition).toBeNull());
    expect(await platform.kill('projector', 'SIGTERM')).toMatchObject({ code: 0 });
    await platform.redis.flushall();
    await platform.start('projector');
    await platform.ready();
    await call('POST', 'links', { url: 'https://example.com/after' });
    expect(await ids()).toEqual([...before, before.length + 1]);
  });

  it('dead-letters unreadable messages, and counts the clicks behind them once', async () => {
    const { event } = (await readTopic(broker, 'waypost.clicks', 1))[0]!;
    const click = (fields: object) =>
      JSON.stringify({ ...event, data: { ...event.data, linkId: 'behind', ...fields } });
    const unreadable = [
      null,
      Buffer.from([0xff, 0]),
      '{"type":',
      click({ id: 'a', browser: '\0' }),
      click({ at: 'x' }),
    ];
    const producer = clientOf(broker).producer({ createPartitioner: Partitioners.DefaultPartitioner });
    await producer.connect();
    const values = [...unreadable, click({ id: 'good' }), click({ id: 'good' })];
    await producer.send({ topic: 'waypost.clicks', messages: values.map((value) => ({ key: 'behind', value })) });
    await producer.disconnect();

    await expectCounted(platform, 'behind', 1);
    await eventually(async () => expect((await call('GET', 'system')).clicks.dropped).toBe(5));
    const deadLetters = await platform.redis.lrange('waypost:{clicks}:unreadable', 0, -1);
    expect(deadLetters).toHaveLength(5);
    expect(deadLetters).toContainEqual(expect.stringMatching(/^waypost\.clicks\/\d+\/\d+ \{"type":$/));
  });

  it('points to an event that is too large for the topic, even one set to take little, and goes on', async () => {
    const [huge, whole] = [await largeEvent(300), await largeEvent(10)];
    await expectPublished(platform);
    await limitEventsTopic(String(kafkaLimits.minSendBytes));
    const [refused, small] = [await largeEvent(10), await largeEvent(1, 9000)];

    const seen = new Map((await publishedEvents()).map((message) => [message.event.id, message]));
    for (const event of [whole, small]) expect(seen.get(event.id)!.event.data).toEqual(event);
    for (const event of [huge, refused]) {
      const message = seen.get(event.id)!;
      expect(message.event.data).toEqual({ ...event, data: undefined });
      expect(faultsOfMessage('waypost.events', message)).toEqual([]);
      expect((await platform.client.get(message.event.dataref)).items).toEqual([event]);
    }
  });

  it('makes the topics again when they are deleted', async () => {
    const topics = ['waypost.clicks', 'waypost.events'];
    await withAdmin(broker, async (admin) => {
      await admin.deleteTopics({ topics });
      await eventually(async () => expect(await admin.listTopics()).not.toContain('waypost.events'));
    });
    const link = await platform.client.link({ url: 'https://example.com/again' });
    await platform.client.visit(`/${link.key}`);
    await expectCounted(platform, link.id, 1);
    expect((await readTopic(broker, 'waypost.events', 1)).map(({ key }) => key)).toEqual([`link-${link.id}`]);
  });
});
