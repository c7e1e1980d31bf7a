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

const batchSchema = z.object({ id: z.string().regex(/^[\w.-]{1,64}$/), clicks: z.array(z.unknown()) });

/** What the redirect app saw, unparsed. */
export type RawClick = z.output<typeof clickSchema>;
export type Click = RawClick & { id: string };

/** The clicks of one turn of the event loop, ready to be written. Writing it twice repeats the same ids. */
export interface ClickBatch {
  text: string;
  count: number;
}

export function encodeBatch(id: string, clicks: RawClick[]): ClickBatch {
  return { text: JSON.stringify({ id, clicks }), count: clicks.length };
}

/** The clicks that can be read from a batch, and whether that is all of it. */
export function decodeBatch(text: string): { clicks: Click[]; readable: boolean } {
  const batch = batchSchema.safeParse(parseJson(text)).data;
  if (!batch) return { clicks: [], readable: false };
  // A spreadsheet would take an id that begins with a minus for a formula.
  const prefix = batch.id.replace(/^-/, '.');
  const clicks: Click[] = [];
  batch.clicks.forEach((raw, index) => {
    const click = clickSchema.safeParse(raw).data;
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
