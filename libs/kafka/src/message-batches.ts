export interface Message {
  key: string;
  value: string;
  headers: Record<string, string>;
  /** Returns a small value to send instead, if the topic would refuse this one. */
  shorten?: () => string;
}

/** kafkajs takes quadratic time to sort one send into partitions, and blocks the event loop meanwhile. */
const maxMessages = 500;
/** An upper bound on the size of a message's framing and headers. */
const overheadBytes = 128;

/** Splits messages, in order, into batches of at most `maxBytes`, because a broker refuses a larger batch whole. */
export function* batchMessages(messages: Iterable<Message>, maxBytes: number): Generator<Message[]> {
  let batch: Message[] = [];
  let bytes = 0;
  for (const original of messages) {
    const message =
      original.shorten && sizeOf(original) > maxBytes ? { ...original, value: original.shorten() } : original;
    const size = sizeOf(message);
    if (batch.length === maxMessages || (batch.length > 0 && bytes + size > maxBytes)) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(message);
    bytes += size;
  }
  if (batch.length > 0) yield batch;
}

function sizeOf({ key, value }: Message): number {
  return Buffer.byteLength(key) + Buffer.byteLength(value) + overheadBytes;
}
