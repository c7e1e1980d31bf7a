import { Page } from '../access/callers';
import type { Platform } from '../support/platform';
import { allStated, stated } from '../support/stated';
import { url } from './limit-table';

const from = (address: string) => ({ 'x-forwarded-for': address });

export function describePasswordLimits(started: () => Platform): void {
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
