import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { readSettings } from '@waypost/settings';
import { runTool } from '../../apps/cli/src/processes/run-tool';
import { nginxProgram } from '../exports/nginx';
import { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { send } from '../support/http';
import { kafkaJars } from '../support/kafka';
import { neutralEnvironment, projectRoot } from '../support/scratch';
import { startSite } from '../support/site-server';
import { imageInstructions, readComposeFile } from './compose-file';
import * as run from './services';
import { Stack } from './stack';

const secrets = {
  POSTGRES_PASSWORD: 'the-password-of-postgres',
  REDIS_PASSWORD: 'the-password-of-redis',
  WAYPOST_ADMIN_KEY: 'the-admin-key-of-the-compose-tests',
};
const file = readComposeFile(secrets);
const { services } = file;

describe('docker-compose.yml', () => {
  it.each(Object.keys(secrets))('is refused without %s', (name) => {
    expect(() => readComposeFile({ ...secrets, [name]: '' })).toThrow(`${name} is required`);
  });

  it('gives the app that faces visitors no secret but that of Redis', () => {
    const given = Object.entries(secrets).filter(([, secret]) => JSON.stringify(services.redirect).includes(secret));
    expect(given.map(([name]) => name)).toEqual(['REDIS_PASSWORD']);
  });

  it('publishes two ports, on loopback, and fixes no port or name that a second redirect container would need', () => {
    const published = Object.entries(services).flatMap(([name, { ports = [] }]) => ports.map((port) => [name, port]));
    expect(published).toEqual([
      ['command', '127.0.0.1:8081:8081'],
      ['balancer', '127.0.0.1:8080:8000'],
    ]);
    expect(services.redirect!.container_name).toBeUndefined();
  });

  it('keeps the data of each server in a named volume', () => {
    const mounted = ['postgres', 'redis', 'kafka'].map((name) => services[name]!.volumes![0]!.split(':')[0]);
    expect(mounted).toEqual(Object.keys(file.volumes));
  });

  it('names only settings that the apps know', () => {
    const apps = Object.values(services).filter((service) => service.build);
    const named = new Set(apps.flatMap((service) => Object.keys(service.environment!)));
    const known = readSettings(Object.fromEntries([...named].map((name) => [name, ''])));
    expect([...named].filter((name) => !(name in known))).toEqual([]);
  });

  it('runs the apps as a user other than root', () => {
    expect(imageInstructions('USER')).toEqual([expect.stringMatching(/^[1-9]\d*:[1-9]\d*$/)]);
  });

  const [compose, ...subcommand] =
    [['docker-compose'], ['docker', 'compose']].find(
      ([program, ...args]) => spawnSync(program!, [...args, 'version']).status === 0,
    ) ?? [];
  (compose ? it : it.skip)('passes docker compose config', async () => {
    const options = { cwd: projectRoot, env: { ...neutralEnvironment(), ...secrets } };
    expect(await runTool(compose!, [...subcommand, '--env-file', '/dev/null', 'config', '--quiet'], options)).toBe('');
  });
});

const title = 'its services, as plain processes';
const jars = kafkaJars(title);

(jars === undefined ? describe.skip : describe)(title, () => {
  const redirects = ['redirect', 'redirect-2', 'redirect-3'];
  const apps = ['command', 'projector', ...redirects];
  let stack: Stack;
  let waypost: string;
  let admin: Client;
  const visitorAt = (name: string, port: number) =>
    new Client({ ...admin.target, visitorPort: stack.port(name, port) });

  beforeAll(async () => {
    stack = new Stack(file);
    chmodSync(stack.folder, 0o755);
    await stack.assignPorts([...apps, 'postgres', 'redis', 'kafka', 'balancer']);
    waypost = run.layOutImage(join(stack.folder, 'image'));
    const servers: Record<string, Promise<void>> = {
      postgres: run.postgres(stack.container('postgres')),
      redis: run.redis(stack.container('redis')),
      kafka: run.kafka(stack.container('kafka'), jars!),
    };
    const starts = apps.map(async (name) => {
      await Promise.all(Object.keys(services[name.split('-')[0]!]!.depends_on!).map((needed) => servers[needed]!));
      await run.app(stack.container(name), waypost);
    });
    // Every start must have settled before a failure triggers the clean-up.
    await Promise.allSettled([...Object.values(servers), ...starts]);
    await Promise.all(starts);
    admin = new Client({ apiPort: stack.port('command', 8081), visitorPort: 0, key: secrets.WAYPOST_ADMIN_KEY });
  }, 240_000);
  afterAll(() => stack.remove());

  it.each([...apps, 'redis', 'kafka'])('%s passes its health check', async (name) => {
    await expect(eventually(() => stack.checkHealth(name), 60_000)).resolves.toBeUndefined();
  });

  it('takes a link from the command line in the container, and counts a click on each redirect container', async () => {
    const env = { PATH: process.env.PATH, HOME: stack.folder, ...stack.container('command').env };
    const link = JSON.parse(await runTool(waypost, ['shorten', 'example.com', '--key', 'hi', '--json'], { env }));
    expect(link.shortUrl).toBe('http://localhost:8080/hi');
    for (const name of redirects) await visitorAt(name, 8080).expectVisit('/hi', 302, 'https://example.com/');
    await eventually(async () => expect((await admin.get(`/v1/links/${link.id}`)).clicks).toBe(3), 90_000);
  });

  (nginxProgram || process.env.WAYPOST_TEST_REQUIRE_NGINX ? describe : describe.skip)('through the balancer', () => {
    let visitor: Client;
    beforeAll(async () => {
      const ports = redirects.map((name) => stack.port(name, 8080));
      await run.balancer(stack.container('balancer'), nginxProgram!, file.configs.balancer!.content, ports);
      visitor = visitorAt('balancer', 8000);
    });

    it('leads to the longest destination', async () => {
      const { key, url } = await admin.link({ url: 'https://example.com/'.padEnd(32_768, 'a') });
      await visitor.expectVisit(`/${key}`, 302, url);
    });

    it("does not trust a visitor's forwarding headers", async () => {
      const origin = await startSite(({ headers }, response) => response.end(JSON.stringify(headers)));
      try {
        await admin.expect(201, 'POST', '/v1/domains', { host: 'site.test', origin: origin.url });
        const forged = { 'x-forwarded-for': '203.0.113.9', 'x-forwarded-host': 'a.test', 'x-forwarded-proto': 'https' };
        expect(JSON.parse((await visitor.on('site.test').expectVisit('/', 200, undefined, forged)).text)).toMatchObject(
          {
            'x-forwarded-for': '127.0.0.1',
            'x-forwarded-host': 'site.test',
            'x-forwarded-proto': 'http',
          },
        );
      } finally {
        await origin.stop();
      }
    });

    it('goes on when a redirect container stops', async () => {
      await stack.process('redirect-3').stop();
      for (let visit = 0; visit < 6; visit++) expect((await visitor.visit('/hi')).status).toBe(302);
    });
  });

  it.each([
    ['command', 8081, '/healthz'],
    ['projector', 9470, '/healthz'],
  ])('%s fails its health check while it runs without PostgreSQL', async (name, port, alive) => {
    await stack.process('postgres').stop();
    await eventually(() => expect(stack.checkHealth(name)).rejects.toThrow(), 60_000);
    expect((await send(stack.port(name, port), 'GET', alive, {})).status).toBe(200);
  });
});
