import { accessLimits } from '../../apps/command/src/access/limits';
import { redirectLimits } from '../../apps/redirect/src/limits';
import { Page } from '../access/callers';
import type { Platform } from '../support/platform';
import { url } from './limit-table';

const fromNewAddress = { 'x-forwarded-for': '192.0.2.222' };

export function describePasswordLimits(started: () => Platform): void {
  describe('a wrong password is remembered for the stated time', () => {
    /** Expects `attempt` to be refused, and to add `count` counters that expire after `windowMs`. */
    async function expectCounters(count: number, windowMs: number, attempt: () => Promise<{ status: number }>) {
      const { redis } = started();
      const counters = () => redis.keys('waypost:attempts:*');
      const [known, before] = [new Set(await counters()), Date.now()];
      expect((await attempt()).status).toBe(401);
      const after = Date.now();

      const added = (await counters()).filter((name) => !known.has(name));
      expect(added).toHaveLength(count);
      for (const name of added) {
        const begun = (await redis.pexpiretime(name)) - windowMs;
        expect(begun).toBeGreaterThanOrEqual(before - 1);
        expect(begun).toBeLessThanOrEqual(after + 1);
      }
    }

    it('for a link', async () => {
      const { client } = started();
      const { key } = await client.link({ url, password: 'right' });
      const post = () => client.visit(`/${key}`, fromNewAddress, 'POST', 'password=wrong');
      await expectCounters(1, redirectLimits.wrongPasswordWindowMs, post);
    });

    it('for a name, an address, and the two together', async () => {
      const signIn = () => new Page(started().client).trySignIn('window', 'wrong', fromNewAddress);
      await expectCounters(3, accessLimits.wrongPasswordWindowMs, signIn);
    });
  });
}
