import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Page } from '../access/callers';
import type { Answer, Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import type { Platform } from '../support/platform';
import { makeScratchFolder } from '../support/scratch';
import { allStated, stated } from '../support/stated';
import { url } from './limit-table';

const from = (address: string) => ({ 'x-forwarded-for': address });

export function describePasswordLimits(started: () => Platform): void {
  describe('a process queues the stated number of passwords, and refuses one more:', () => {
    let gate: string;
    let api: Client;
    let visitor: Client;
    beforeAll(async () => {
      gate = join(makeScratchFolder(), 'closed');
      const env = { NODE_OPTIONS: `--require "${join(__dirname, 'gated-scrypt.cjs')}"`, TEST_SCRYPT_GATE: gate };
      [api, visitor] = await Promise.all([started().addCommand(env), started().addRedirect(env)]);
    });

    async function expectQueueOf(max: number, send: (n: number) => Promise<Answer>, statuses: number[]) {
      const answered: number[] = [];
      writeFileSync(gate, '');
      const all = times(max + 1, async (n) => answered.push((await send(n)).status));
      try {
        // While no hash can finish, only a refusal is answered.
        await eventually(() => expect(answered).toEqual([503]));
      } finally {
        rmSync(gate);
        await all;
      }
      answered.push((await send(max + 1)).status);
      expect(answered.filter((status) => !statuses.includes(status))).toEqual([503]);
    }

    it('link passwords to hash', async () => {
      const create = (n: number) => api.api('POST', '/v1/links', { url, password: `secret ${n}` });
      await expectQueueOf(stated('link passwords waiting to be hashed'), create, [201, 202]);
    });

    it('link passwords to check', async () => {
      const { key } = await api.link({ url, password: 'right' });
      const post = (n: number) => visitor.visit(`/${key}`, from(`198.51.100.${n}`), 'POST', 'password=right');
      await expectQueueOf(stated('link passwords being checked'), post, [303]);
    });

    it("people's passwords to check", async () => {
      const signIn = (n: number) => new Page(api).trySignIn(`nobody ${n}`, 'wrong', from(`203.0.113.${n}`));
      await expectQueueOf(stated("people's passwords being checked"), signIn, [401]);
    });
  });

  it("remembers a wrong password for the stated time, a link's and a person's", async () => {
    const { client, redis } = started();
    const windowMs = stated('wrong passwords for one link', 1);
    // This row has the time in its name.
    expect(allStated(`wrong passwords, in the ${windowMs / 60_000} minutes`)).not.toEqual([]);
    const { key } = await client.link({ url, password: 'right' });
    const counters = () => redis.keys('waypost:attempts:*');

    const [known, before] = [new Set(await counters()), Date.now()];
    expect((await client.visit(`/${key}`, from('192.0.2.222'), 'POST', 'password=wrong')).status).toBe(401);
    expect((await new Page(client).trySignIn('window', 'wrong', from('192.0.2.222'))).status).toBe(401);
    const after = Date.now();

    // One counter is the link's. A sign-in counts against the name, the address, and the two together.
    const added = (await counters()).filter((name) => !known.has(name));
    expect(added).toHaveLength(4);
    for (const name of added) {
      const begun = (await redis.pexpiretime(name)) - windowMs;
      expect(begun).toBeGreaterThanOrEqual(before - 1);
      expect(begun).toBeLessThanOrEqual(after + 1);
    }
  });
}
