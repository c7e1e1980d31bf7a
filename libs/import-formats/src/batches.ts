/** Each call reads a file from its start. Items come in batches, because a promise for each at every stage would be slow. */
export type BatchSource<Item> = () => AsyncIterable<Item[]>;

export function mapBatches<From, To>(source: BatchSource<From>, convert: (items: From[]) => To[]): BatchSource<To> {
  return async function* () {
    for await (const items of source()) yield convert(items);
  };
}

export async function firstItems<Item>(source: BatchSource<Item>, count: number): Promise<Item[]> {
  let found: Item[] = [];
  for await (const items of source()) {
    found = found.concat(items);
    if (found.length >= count) break;
  }
  return found.slice(0, count);
}
