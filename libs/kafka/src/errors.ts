import { messageOf } from '@waypost/logging';

/** kafkajs wraps an error once for each layer that retried it. */
export function rootCause(error: unknown): unknown {
  const { cause, errors } = Object(error) as { cause?: unknown; errors?: unknown[] };
  const inner = cause ?? errors?.[0];
  return inner ? rootCause(inner) : error;
}

export function kafkaError(error: unknown): Error {
  return new Error(`Kafka: ${messageOf(rootCause(error))}`, { cause: error });
}
