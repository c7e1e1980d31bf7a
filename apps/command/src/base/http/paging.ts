import { DomainError, limits } from '@waypost/domain';
import { z } from 'zod';

const limitError = `must be a whole number from 1 to ${limits.page}`;

export const pagingSchema = z.strictObject({
  limit: z.coerce.number(limitError).int(limitError).min(1, limitError).max(limits.page, limitError).default(100),
  cursor: z.string().optional().describe('The "next" of the previous page.'),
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

/** Returns the sort key at which the previous page ended, or undefined for the first page. */
export function readCursor<SortKey>({ cursor }: Paging, schema: z.ZodType<SortKey>): SortKey | undefined {
  if (cursor === undefined) return undefined;
  try {
    return schema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw DomainError.invalid('cursor', 'must be the "next" of an earlier page of the same list');
  }
}

/** Query for `limit + 1` rows: the extra one shows that there is a next page. */
export function pageOf<Row>(rows: Row[], { limit }: Paging, sortKeyOf: (row: Row) => unknown): Page<Row> {
  const items = rows.slice(0, limit);
  const last = rows.length > limit ? items.at(-1) : undefined;
  return {
    items,
    next: last === undefined ? null : Buffer.from(JSON.stringify(sortKeyOf(last))).toString('base64url'),
  };
}

/** Pages a short list in memory. Each item's sort key must be unique. */
export function pageInMemory<Item>(all: Item[], paging: Paging, sortKeyOf: (item: Item) => string): Page<Item> {
  const after = readCursor(paging, z.string());
  const remaining = all.filter((item) => after === undefined || sortKeyOf(item) > after);
  return pageOf(
    remaining.sort((a, b) => (sortKeyOf(a) < sortKeyOf(b) ? -1 : 1)),
    paging,
    sortKeyOf,
  );
}
