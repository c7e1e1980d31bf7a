import { z } from 'zod';

/** How much of each header or URL a click keeps. */
export const CLICK_TEXT_LIMITS = { destination: 2048, userAgent: 512, referrer: 1024, query: 1024 } as const;

const clickSchema = z.object({
  at: z.int().min(0).max(Date.UTC(9999, 0)),
  linkId: z.string().regex(/^[\w-]{1,64}$/),
  domain: z.string().regex(/^[!-~]{1,253}$/),
  destination: z.string().regex(/^[ -~]*$/),
  address: z.string(),
  userAgent: z.string(),
  referrer: z.string().optional(),
  query: z.string().optional(),
  /** As a trusted proxy reported it. */
  country: z.string().optional(),
  /** The visitor pressed a button or gave a password, and so is a person whatever the user agent says. */
  confirmed: z.literal(true).optional(),
});

const batchSchema = z.object({
  id: z.string().regex(/^[\w.-]{1,64}$/),
  agents: z.array(z.unknown()),
  clicks: z.array(z.unknown()),
});

/** What the redirect app saw, unparsed. */
export type RawClick = z.output<typeof clickSchema>;
export type Click = RawClick & { id: string };

/** Clicks that are ready to be written. Writing it twice repeats the same ids. */
export interface ClickBatch {
  text: string;
  count: number;
}

/**
 * Each click is a row, and each user agent is written once, since a few make up most traffic. Every byte is copied
 * several times while visitors wait. Fields are only ever added at the end of a row.
 */
export function encodeBatch(id: string, clicks: RawClick[]): ClickBatch {
  const agents = new Map<string, number>();
  const rows = clicks.map(
    ({ at, linkId, domain, destination, address, userAgent, referrer, query, country, confirmed }) => {
      let agent = agents.get(userAgent);
      if (agent === undefined) agents.set(userAgent, (agent = agents.size));
      const always = [at, linkId, domain, destination, address, agent];
      return (referrer ?? query ?? country ?? confirmed) === undefined
        ? always
        : [...always, referrer, query, country, confirmed];
    },
  );
  return { text: JSON.stringify({ id, agents: [...agents.keys()], clicks: rows }), count: clicks.length };
}

function clickOf(row: unknown, agents: unknown[]): RawClick | undefined {
  if (!Array.isArray(row)) return undefined;
  const [at, linkId, domain, destination, address, agent, referrer, query, country, confirmed] = row.map(
    (cell: unknown) => cell ?? undefined,
  );
  const userAgent = typeof agent === 'number' ? agents[agent] : undefined;
  return clickSchema.safeParse({
    at,
    linkId,
    domain,
    destination,
    address,
    userAgent,
    referrer,
    query,
    country,
    confirmed,
  }).data;
}

/** The clicks that can be read from a batch, and whether that is all of it. */
export function decodeBatch(text: string): { clicks: Click[]; readable: boolean } {
  const batch = batchSchema.safeParse(parseJson(text)).data;
  if (!batch) return { clicks: [], readable: false };
  // A spreadsheet would take an id that begins with a minus for a formula.
  const prefix = batch.id.replace(/^-/, '.');
  const clicks: Click[] = [];
  batch.clicks.forEach((row, index) => {
    const click = clickOf(row, batch.agents);
    if (click) clicks.push(Object.assign(click, { id: `${prefix}.${index.toString(36)}` }));
  });
  return { clicks, readable: clicks.length === batch.clicks.length };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
