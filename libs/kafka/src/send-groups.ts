export interface Message {
  key: string;
  value: string;
  headers: Record<string, string>;
  /** Gives a small value to send in place of one that the topic would refuse. */
  shorten?: () => string;
}

/** kafkajs takes quadratic time to sort one send into partitions, and does nothing else meanwhile. */
const maxMessages = 500;
/** More than the framing and the headers of a message take. */
const overheadBytes = 128;

/** Splits messages, in order, into sends of at most `maxBytes` each, since a broker refuses a larger one whole. */
export function* sendGroups(messages: Iterable<Message>, maxBytes: number): Generator<Message[]> {
  let group: Message[] = [];
  let bytes = 0;
  for (const whole of messages) {
    const message = whole.shorten && sizeOf(whole) > maxBytes ? { ...whole, value: whole.shorten() } : whole;
    const size = sizeOf(message);
    if (group.length === maxMessages || (group.length > 0 && bytes + size > maxBytes)) {
      yield group;
      [group, bytes] = [[], 0];
    }
    group.push(message);
    bytes += size;
  }
  if (group.length > 0) yield group;
}

function sizeOf({ key, value }: Message): number {
  return Buffer.byteLength(key) + Buffer.byteLength(value) + overheadBytes;
}
