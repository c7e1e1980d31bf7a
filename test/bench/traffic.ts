import type { RawClick } from '@waypost/click-stream';
import { agents } from '../support/agents';
import type { Client } from '../support/client';
import { eventually } from '../support/eventually';

export const destinationPrefix = 'https://example.com/articles/';

export interface Visit {
  link: number;
  address: string;
  userAgent: string;
  referrer?: string;
  query?: string;
}

/** Draws ranks from 0, each as often as Zipf's law says. */
export function zipf(ranks: number): () => number {
  let total = 0;
  const reached = Float64Array.from({ length: ranks }, (_, rank) => (total += 1 / (rank + 1)));
  return () => {
    const drawn = Math.random() * total;
    let [low, high] = [0, ranks - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (reached[middle]! < drawn) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

/** Zipf keys; 2,000 agents, a tenth of them bots; 1,000 referrers; 50 campaigns; 130,000 addresses. */
export function traffic(links: number): () => Visit {
  const [link, agent, referrer, campaign] = [zipf(links), zipf(2000), zipf(1000), zipf(50)];
  const browsers = [agents.android, agents.iphone, agents.desktop];
  const below = (bound: number) => Math.floor(Math.random() * bound);
  return () => {
    const rank = agent();
    return {
      link: link(),
      address: `198.${18 + below(2)}.${below(256)}.${below(256)}`,
      userAgent: `${rank % 10 === 9 ? agents.preview : browsers[rank % 3]}.${rank}`,
      referrer: Math.random() < 0.6 ? `https://site${referrer()}.example/posts/${below(1000)}` : undefined,
      query: Math.random() < 0.2 ? `utm_source=letter&utm_medium=mail&utm_campaign=c${campaign()}` : undefined,
    };
  };
}

export function clickOf({ link, ...headers }: Visit, linkIds: string[], at: number): RawClick {
  return { at, linkId: linkIds[link]!, domain: 'default', destination: `${destinationPrefix}${link}`, ...headers };
}

/** Creates the keys `k0`, `k1`, …, and returns the links' ids once they are live. */
export async function createLinks(client: Client, count: number): Promise<string[]> {
  const all = [...Array(count).keys()].map((index) => ({
    domain: client.target.host,
    key: `k${index}`,
    url: `${destinationPrefix}${index}`,
  }));
  const ids: string[] = [];
  while (ids.length < count) {
    const { json } = await client.api('POST', '/v1/links/bulk', { links: all.slice(ids.length, ids.length + 1000) });
    ids.push(...json.results.map((result: any) => result.link.id));
  }
  await eventually(() => client.link({ url: destinationPrefix }), 60_000);
  return ids;
}
