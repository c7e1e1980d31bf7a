import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';

export const url = 'https://example.com/page';

export async function makeLinks(client: Client, count: number): Promise<any[]> {
  const links = Array.from({ length: count }, () => ({ url, domain: client.target.host }));
  const { results } = await client.expect(200, 'POST', '/v1/links/bulk', { links });
  return results.map(({ link }: any) => link);
}

/** The different statuses that one visit to each link gets. */
export async function statusesOf(client: Client, links: any[]): Promise<number[]> {
  const answers = await Promise.all(links.map(({ key }) => client.visit(`/${key}`)));
  return [...new Set(answers.map(({ status }) => status))].sort();
}

/**
 * Has the redirect app cache the links, and returns the number of clicks that this made. It takes two visits, because
 * a lookup is not cached if the link's invalidation message overtakes it.
 */
export async function warmCache(client: Client, links: any[]): Promise<number> {
  for (let visit = 0; visit < 2; visit++) expect(await statusesOf(client, links)).toEqual([302]);
  return 2 * links.length;
}

/** Visits the links in turn while `work` runs, and returns every status. */
export async function visitDuring(client: Client, links: any[], work: () => Promise<unknown>): Promise<number[]> {
  const statuses: number[] = [];
  let working = true;
  const visit = async () => {
    while (working && statuses.length < 20_000) {
      statuses.push((await client.visit(`/${links[statuses.length % links.length].key}`)).status);
      await sleep(5);
    }
  };
  await Promise.all([visit(), work().finally(() => (working = false))]);
  return statuses;
}

/** The sum of the links' clicks, once none waits in Redis. */
export function countedClicks(client: Client, links: any[]): Promise<number> {
  return eventually(async () => {
    expect((await client.get('/v1/system')).clicks.waiting).toBe(0);
    const read = await Promise.all(links.map(({ id }) => client.get(`/v1/links/${id}`)));
    return read.reduce((sum, { clicks }) => sum + clicks, 0);
  }, 60_000);
}

/** A new link works at once though its key was just missed, an edit arrives, and each visit counts. */
export async function expectWorking(client: Client, key: string): Promise<void> {
  await eventually(() => client.link({ url }), 60_000);
  await client.expectVisit(`/${key}`, 404);
  const link = await client.link({ url, key });
  expect((await client.visit(`/${key}`)).status).toBe(302);
  await eventually(async () => expect((await client.get(`/v1/links/${link.id}`)).clicks).toBe(1), 60_000);
  await client.expect(200, 'PATCH', `/v1/links/${link.id}`, { url: `${url}2` });
  await client.expectVisit(`/${key}`, 302, `${url}2`);
}
