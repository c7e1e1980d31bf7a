// `npm run fixture -- <release> [<dist/apps of another build>]` makes a build write data that later releases must read.
import { chmodSync, cpSync, existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Redis } from 'ioredis';
import { startSite } from '../jobs/site';
import { Installation } from '../launcher/launch';
import { waypost } from '../operations/waypost';
import { eventually } from '../support/eventually';
import { ask, fixtures, fixtureSettings, type RecordedRequest, writePart } from './fixture';
import { builtApps, documentOf } from './openapi';
import { dumpRedis } from './redis-data';
import { hosts, Scenario } from './scenario';
import { addAccess, addProviderAndYourls, addWebhooks } from './steps-integrations';
import { addDomains, addImport, addLinks, addRules } from './steps-routing';

/** The tests do not allow requests to this address, so a restored fixture cannot call its old URLs. */
const siteAddress = '127.0.0.9';
const timeoutMs = 60_000;
const dayMs = 86_400_000;
// The browsers differ, so that the count of visitors does not depend on the salt.
const agent = (version: number) =>
  `Mozilla/5.0 (X11; Linux x86_64; rv:${version}.0) Gecko/20100101 Firefox/${version}.0`;

const [name = '', apps = builtApps] = process.argv.slice(2);
if (!/^\w[\w.-]*$/.test(name) || existsSync(join(fixtures, name))) {
  console.error('Name a release that has no fixture yet: npm run fixture -- 1.2.0');
  process.exit(1);
}

const openapi = documentOf(resolve(apps));
const [installation, site] = [await Installation.create(), await startSite(siteAddress)];
const { client } = installation;
const scenario = new Scenario(client, site);
const folder = join(installation.scratch, 'fixture');
try {
  const settings = { ...fixtureSettings, WAYPOST_OUTBOUND_ALLOW: `${siteAddress}/32` };
  await installation.launch(settings, [process.execPath, resolve(apps, 'cli/main.js'), 'start']).ready();
  for (const add of [addDomains, addLinks, addRules, addAccess]) await add(scenario);
  // The first release has neither.
  if ('/v1/imports' in openapi.paths) for (const add of [addImport, addProviderAndYourls]) await add(scenario);
  const webhook = await addWebhooks(scenario);
  await requireEveryEventType();

  const counted = await click(130);
  await untilCounted(counted);
  // These stay in Redis.
  process.kill(installation.pid('projector'), 'SIGSTOP');
  const inTransit = await click(131);
  await copyData().finally(() => process.kill(installation.pid('projector'), 'SIGCONT'));
  await untilCounted(counted + inTransit);

  const [from, to] = [-2, 2].map(
    (days) => `${new Date(Date.now() + days * dayMs).toISOString().slice(0, 10)}T00:00:00Z`,
  );
  scenario.read(`stats?from=${from}&to=${to}`, 'clicks', 'misses', 'events?limit=1000');
  writePart(folder, 'recorded', {
    reads: await record(scenario.reads),
    actions: await record(scenario.actions),
    webhook,
  });
  writePart(folder, 'openapi', openapi);
  cpSync(folder, join(fixtures, name), { recursive: true });
  console.log(`Wrote ${join(fixtures, name)}`);
} finally {
  site.stop();
  await installation.remove();
}

async function requireEveryEventType(): Promise<void> {
  const written = (await client.get('/v1/events?limit=1000')).items.map((event: any) => event.type);
  const topics: string[] = openapi.components.schemas.NewWebhook.properties.events.items.enum;
  const lacking = topics.filter((topic) => topic !== 'clicks' && !written.includes(topic));
  if (lacking.length > 0) throw new Error(`No step makes an event of these types: ${lacking.join(', ')}`);
}

/** A round of clicks, one miss and one rule hit. */
async function click(version: number): Promise<number> {
  const headers = { 'user-agent': agent(version), referer: 'https://news.example/story' };
  const paths = ['/plain?utm_source=letter', '/plain', '/second-name', '/twice', '/thrice'];
  for (const path of paths) await client.on(hosts.main).visit(path, headers);
  await client.on(hosts.main).visit('/plain', { 'user-agent': 'curl/8.0.0' });
  await client.on(hosts.main).visit('/nowhere', headers);
  await client.on(hosts.shop).visit('/old/thing', headers);
  return paths.length;
}

function untilCounted(clicks: number): Promise<void> {
  return eventually(async () => {
    const [stats, misses] = [await client.get('/v1/stats'), await client.get('/v1/misses')];
    const rules = await client.get(`/v1/rules?domain=${hosts.shop}`);
    const rounds = [stats.bots, misses.items[0].hits, Math.max(...rules.items.map((rule: any) => rule.hits))];
    if (stats.clicks !== clicks || new Set(rounds).size > 1) throw new Error('The visits are not all counted');
  }, timeoutMs);
}

async function copyData(): Promise<void> {
  mkdirSync(folder);
  const file = join(folder, 'backup.gz');
  const { code, stderr } = await waypost(['backup', file], { WAYPOST_DATA_DIR: installation.dataFolder });
  if (code !== 0) throw new Error(stderr);
  chmodSync(file, 0o644);
  const redis = new Redis(installation.read('redis-url'));
  writePart(folder, 'redis', await dumpRedis(redis).finally(() => redis.disconnect()));
}

async function record(questions: RecordedRequest[]) {
  const answers = [];
  for (const question of questions) answers.push({ question, answer: await ask(client, question) });
  return answers;
}
