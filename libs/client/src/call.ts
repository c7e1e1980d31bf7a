import type { ApiResponse } from './response';

/** A request that is under way. Awaiting it returns the response's body. */
export interface Call<Data> extends Promise<Data> {
  /** Returns the status and headers too. */
  withResponse(): Promise<ApiResponse<Data>>;
}

export interface ListPage<Item> {
  items: Item[];
  /** The cursor of the next page, or null on the last. */
  next: string | null;
}

/** A request for a list. Awaiting it returns one page, and its iterators go on from there, a request at a time. */
export interface ListCall<Page extends ListPage<unknown>> extends Call<Page> {
  pages(): AsyncGenerator<Page, void>;
  items(): AsyncGenerator<Page['items'][number], void>;
}

export function toCall<Data>(response: Promise<ApiResponse<Data>>): Call<Data> {
  const data = response.then((result) => result.data);
  const withResponse = (): Promise<ApiResponse<Data>> => data.then(() => response);
  return Object.assign(data, { withResponse });
}

export function toListCall<Item>(
  first: Call<ListPage<Item>>,
  pageAt: (cursor: string) => Promise<ListPage<Item>>,
): ListCall<ListPage<Item>> {
  async function* allPages(): AsyncGenerator<ListPage<Item>, void> {
    for (let page = await first; ; page = await pageAt(page.next)) {
      yield page;
      if (!page.next) return;
    }
  }
  function pages(): AsyncGenerator<ListPage<Item>, void> {
    // The first request may fail before the iteration starts. The iterator reports that, so it is not unhandled.
    first.catch(() => undefined);
    return allPages();
  }
  return Object.assign(first, { pages, items: () => itemsOf(pages()) });
}

async function* itemsOf<Item>(pages: AsyncIterable<ListPage<Item>>): AsyncGenerator<Item, void> {
  for await (const page of pages) yield* page.items;
}
