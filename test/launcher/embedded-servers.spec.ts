import assert from 'node:assert';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import pg from 'pg';
import { preparePostgres } from '../../apps/cli/src/servers/postgres';
import { createCluster } from '../../apps/cli/src/servers/postgres-cluster';
import { packagedPostgres } from '../../apps/cli/src/servers/postgres-package';
import { makeScratchFolder, removeFolder } from '../support/scratch';
import { startPostgres, startRedis, type TestServer } from '../support/servers';
import { TestProcess } from '../support/test-process';

async function query(url: string, text: string) {
  const connection = new pg.Client(url);
  await connection.connect();
  return (await connection.query(text).finally(() => connection.end())).rows;
}

async function command(url: string, name: string, ...args: string[]) {
  const redis = new Redis(url, { enableReadyCheck: false, maxRetriesPerRequest: 0 }).on('error', () => undefined);
  return redis.call(name, ...args).finally(() => redis.disconnect());
}

function withPassword(url: string, password: string) {
  return Object.assign(new URL(url), { password }).href;
}

describe('the embedded PostgreSQL', () => {
  let server: TestServer;
  beforeAll(async () => (server = await startPostgres()));
  afterAll(() => server.stop());

  it('knows the letters of other scripts', async () => {
    await query(server.url, 'create extension pg_trgm');
    const rows = await query(server.url, `select lower('ÉЖ') as lower, similarity('привет', 'ПРИВЕТ') as alike`);
    expect(rows).toEqual([{ lower: 'éж', alike: 1 }]);
  });

  it('refuses a wrong password', async () => {
    await expect(query(withPassword(server.url, 'wrong'), 'select 1')).rejects.toThrow(/authentication failed/);
  });

  it('keeps a commit through kill -9', async () => {
    await query(server.url, 'create table kept as select 7 as n');
    await server.process.kill('SIGKILL');
    await server.process.start();
    expect(await query(server.url, 'select n from kept')).toEqual([{ n: 7 }]);
  });
});

it("opens the data of the package's PostgreSQL with the preferred one, and the other way round", async () => {
  const [folder, packaged] = [makeScratchFolder(), await packagedPostgres()];
  const login = 'postgres://waypost:secret@127.0.0.1/postgres';
  writeFileSync(join(folder, 'postgres-url'), login);
  await createCluster(join(folder, 'postgres'), packaged, new URL(login));
  const { url, program } = await preparePostgres(folder);
  const under = async (command: string, text: string) => {
    const server = new TestProcess({ ...program, command });
    await server.start();
    return query(url, text).finally(() => server.stop());
  };
  try {
    // Where none is installed, the two are the same.
    if (process.env.WAYPOST_TEST_REQUIRE_POSTGRES) assert.notEqual(program.command, join(packaged, 'postgres'));
    await under(
      join(packaged, 'postgres'),
      `create extension pg_trgm; create table words as select 'привет' as word;
       create index on words using gin (word gin_trgm_ops); alter role waypost set enable_seqscan = off`,
    );
    await under(program.command, `insert into words values ('привал')`);
    for (const command of [program.command, join(packaged, 'postgres')]) {
      expect(await under(command, `select from words where word like '%прив%'`)).toHaveLength(2);
    }
  } finally {
    removeFolder(folder);
  }
});

describe('the embedded Redis', () => {
  let server: TestServer;
  beforeAll(async () => (server = await startRedis()));
  afterAll(() => server.stop());

  it('refuses a client without the password', async () => {
    await expect(command(withPassword(server.url, ''), 'get', 'kept')).rejects.toThrow(/NOAUTH/);
  });

  it('never evicts', async () => {
    expect(await command(server.url, 'info', 'memory')).toContain('maxmemory_policy:noeviction');
  });

  it('keeps a write through kill -9', async () => {
    await command(server.url, 'set', 'kept', '7');
    await server.process.kill('SIGKILL');
    await server.process.start();
    expect(await command(server.url, 'get', 'kept')).toBe('7');
  });
});
