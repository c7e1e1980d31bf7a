import { z } from 'zod';

const batchSchema = z.object({
  id: z.string().regex(/^[\w.-]{1,64}$/),
  agents: z.array(z.unknown()),
  clicks: z.array(z.unknown()),
});

const linkIdPattern = /^[\w-]{1,64}$/;
const domainPattern = /^[!-~]{1,253}$/;
const printableAscii = /^[ -~]*$/;
const latestTime = Date.UTC(9999, 0);

/** What the redirect app saw, unparsed. */
export interface RawClick {
  at: number;
  linkId: string;
  domain: string;
  destination: string;
  address: string;
  userAgent: string;
  referrer?: string;
  query?: string;
  /** As a trusted proxy reported it. */
  country?: string;
  /** The visitor pressed a button or gave a password, and so is a person whatever the user agent says. */
  confirmed?: true;
}

export type Click = RawClick & { id: string };

/** Encoded clicks. Writing a batch twice repeats the same click ids, so they are counted once. */
export interface ClickBatch {
  text: string;
  count: number;
}

/**
 * Encodes compactly, because every byte is copied several times while visitors wait: each click is an array, and each
 * distinct user agent is written once. For compatibility, new fields may only be added at the end of a click.
 */
export function encodeBatch(id: string, clicks: RawClick[]): ClickBatch {
  const agents = new Map<string, number>();
  const rows = clicks.map(
    ({ at, linkId, domain, destination, address, userAgent, referrer, query, country, confirmed }) => {
      let agent = agents.get(userAgent);
      if (agent === undefined) agents.set(userAgent, (agent = agents.size));
      const required = [at, linkId, domain, destination, address, agent];
      return (referrer ?? query ?? country ?? confirmed) === undefined
        ? required
        : [...required, referrer, query, country, confirmed];
    },
  );
  return { text: JSON.stringify({ id, agents: [...agents.keys()], clicks: rows }), count: clicks.length };
}

/** Validates by hand, because a zod schema took a tenth of the projector's time. */
function decodeClick(id: string, row: unknown, agents: unknown[]): Click | undefined {
  if (!Array.isArray(row)) return undefined;
  const [at, linkId, domain, destination, address, agent, referrer, query, country, confirmed] = row as unknown[];
  const userAgent = typeof agent === 'number' ? agents[agent] : undefined;
  const readable =
    isTime(at) &&
    matches(linkId, linkIdPattern) &&
    matches(domain, domainPattern) &&
    matches(destination, printableAscii) &&
    typeof address === 'string' &&
    typeof userAgent === 'string' &&
    isOptionalText(referrer) &&
    isOptionalText(query) &&
    isOptionalText(country) &&
    (confirmed ?? true) === true;
  if (!readable) return undefined;
  return {
    id,
    at,
    linkId,
    domain,
    destination,
    address,
    userAgent,
    referrer: referrer ?? undefined,
    query: query ?? undefined,
    country: country ?? undefined,
    confirmed: confirmed === true || undefined,
  };
}

function isTime(cell: unknown): cell is number {
  return typeof cell === 'number' && Number.isInteger(cell) && cell >= 0 && cell <= latestTime;
}

function matches(cell: unknown, pattern: RegExp): cell is string {
  return typeof cell === 'string' && pattern.test(cell);
}

function isOptionalText(cell: unknown): cell is string | null | undefined {
  return typeof (cell ?? '') === 'string';
}

/** Returns the valid clicks of a batch. `readable` is false if any part of the batch was invalid. */
export function decodeBatch(text: string): { clicks: Click[]; readable: boolean } {
  const batch = batchSchema.safeParse(parseJson(text)).data;
  if (!batch) return { clicks: [], readable: false };
  // In an export, a spreadsheet would read an id that begins with a minus as a formula.
  const prefix = batch.id.replace(/^-/, '.');
  const clicks: Click[] = [];
  batch.clicks.forEach((row, index) => {
    const click = decodeClick(`${prefix}.${index.toString(36)}`, row, batch.agents);
    if (click) clicks.push(click);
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
