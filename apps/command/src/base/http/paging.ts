import { limits, DomainError } from '@waypost/domain';
import { z } from 'zod';

const limitError = `must be a whole number from 1 to ${limits.page}`;

export const pagingSchema = z.strictObject({
  limit: z.coerce.number(limitError).int(limitError).min(1, limitError).max(limits.page, limitError).default(100),
  cursor: z.string().optional().describe('The next of the page before.'),
});

export type Paging = z.output<typeof pagingSchema>;

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

/** A page is named after its items in the OpenAPI document: a page of `Link` is a `LinkPage`. */
export function pageSchema<Item>(item: z.ZodType<Item>): z.ZodType<Page<Item>> {
  const itemName = item.meta()?.id;
  if (itemName === undefined) throw new Error('The items of a page need a name: add .meta({ id }) to their schema');
  const next = z.string().nullable().describe('The cursor of the next page. Null on the last page.');
  return z.object({ items: z.array(item), next }).meta({ id: `${itemName}Page` });
}

/** Where the page before ended, or undefined for the first page. */
export function readCursor<Place>({ cursor }: Paging, place: z.ZodType<Place>): Place | undefined {
  if (cursor === undefined) return undefined;
  try {
    return place.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw DomainError.invalid('cursor', 'must be the "next" of an earlier page of the same list');
  }
}

/** Cuts a page from rows of which one more than the limit was asked for. */
export function pageOf<Row>(rows: Row[], { limit }: Paging, placeOf: (row: Row) => unknown): Page<Row> {
  const items = rows.slice(0, limit);
  const last = rows.length > limit ? items.at(-1) : undefined;
  return { items, next: last === undefined ? null : Buffer.from(JSON.stringify(placeOf(last))).toString('base64url') };
}

/** Pages a short list that is held whole, in the order of a text that is unique to each item. */
export function pageAmong<Item>(all: Item[], paging: Paging, nameOf: (item: Item) => string): Page<Item> {
  const after = readCursor(paging, z.string());
  const rest = all.filter((item) => after === undefined || nameOf(item) > after);
  return pageOf(
    rest.sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1)),
    paging,
    nameOf,
  );
}
