import { randomBytes, randomInt, scryptSync } from 'node:crypto';
import { type Answer, Client, type Headers } from '../support/client';
import type { Platform } from '../support/platform';

export const password = 'a long enough password';
export const fromPage = { 'x-requested-with': 'tests' };

/** Names must be unique on a platform that spec files share. */
const unique = () => randomInt(2 ** 40);

export async function addKey(admin: Client, role: string, domains?: string[]) {
  const key = await admin.expect(201, 'POST', '/v1/api-keys', { name: `${role} key ${unique()}`, role, domains });
  return { ...key, path: `/v1/api-keys/${key.id}`, client: admin.as(key.secret) } as Created & { client: Client };
}

export async function addPerson(admin: Client, role: string): Promise<Created> {
  const person = await admin.expect(201, 'POST', '/v1/people', { name: `${role} ${unique()}`, role, password });
  return { ...person, path: `/v1/people/${person.id}` };
}

/**
 * Adds a viewer whose password is quick to check, for tests that check it dozens of times. A real check costs a fifth
 * of a CPU second, but a stored hash names its own cost.
 */
export async function addPersonWithCheapHash(platform: Platform): Promise<Created> {
  const person = await addPerson(platform.client, 'viewer');
  const [salt, cost] = [randomBytes(16), { N: 2 ** 12, r: 8, p: 1 }];
  const parts = [salt, scryptSync(password, salt, 32, cost)].map((bytes) => bytes.toString('base64url'));
  const replaced = await platform.sql(
    `update secrets set value = $1 where id in (select data->>'passwordId' from events where stream = $2) returning id`,
    [['scrypt', cost.N, cost.r, cost.p, ...parts].join('$'), `person-${person.id}`],
  );
  if (replaced.length !== 1) throw new Error("The person's hash was not found");
  return person;
}

type Created = Record<string, any> & { id: string; name: string; path: string };

/** Sends what a page of the API's own origin would: no key, and the cookie if it has one. */
export class Page extends Client {
  constructor(
    { target }: Client,
    readonly cookie?: string,
    private readonly fixedHeaders: Headers = {},
  ) {
    super(target);
  }

  override api(method: string, path: string, body?: unknown, headers?: Headers): Promise<Answer> {
    const own = { authorization: undefined, cookie: this.cookie, ...fromPage, ...this.fixedHeaders };
    return super.api(method, path, body, { ...own, ...headers });
  }

  trySignIn(name: string, typed = password, headers?: Headers): Promise<Answer> {
    return this.api('POST', '/v1/session', { name, password: typed }, headers);
  }

  async signIn(name: string, typed = password): Promise<Page> {
    return this.withCookieOf(await this.trySignIn(name, typed));
  }

  withCookieOf(answer: Answer): Page {
    const cookie = answer.headers['set-cookie']?.[0]?.split(';')[0];
    if (!cookie) throw new Error(`Expected a cookie, got ${answer.status}: ${answer.text}`);
    return new Page(this, cookie, this.fixedHeaders);
  }
}

export async function addSession(admin: Client, role: string) {
  const person = await addPerson(admin, role);
  return { ...person, page: await new Page(admin).signIn(person.name) };
}
