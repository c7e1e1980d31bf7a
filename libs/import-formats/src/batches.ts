/** Each call reads a file from its start. Items come in batches, because a promise for each at every stage would be slow. */
export type BatchSource<Item> = () => AsyncIterable<Item[]>;

/** Like an array's `flatMap`: `convert` returns one item, or a list of any number. */
export function flatMapItems<From, To>(source: BatchSource<From>, convert: (item: From) => To | To[]): BatchSource<To> {
  return async function* () {
    for await (const items of source()) yield items.flatMap((item) => convert(item));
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
