import { DomainError } from '@waypost/domain';
import { messageOf } from '@waypost/logging';
import { requestLimits } from '../limits';

const utf8 = new TextDecoder('utf-8', { fatal: true });

export function parseJsonBody(bytes: Buffer, contentType = ''): unknown {
  if (bytes.length === 0) return undefined;
  if (!/^application\/([\w.-]+\+)?json\s*(;|$)/i.test(contentType)) {
    throw new DomainError('malformed-request', 'The body must be JSON, sent with "Content-Type: application/json".');
  }
  let body: unknown;
  try {
    body = JSON.parse(utf8.decode(bytes));
  } catch (error) {
    throw new DomainError('malformed-request', `The body is not JSON in UTF-8: ${messageOf(error).toWellFormed()}`);
  }
  checkShape(body, 0);
  return body;
}

function checkShape(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth >= requestLimits.jsonDepth) {
    throw new DomainError('malformed-request', `The body must nest at most ${requestLimits.jsonDepth} levels deep.`);
  }
  // zod would drop this key without reporting it.
  if (Object.hasOwn(value, '__proto__')) throw DomainError.invalid('__proto__', 'cannot be used as a name');
  for (const inner of Object.values(value)) checkShape(inner, depth + 1);
}
