import { randomInt } from 'node:crypto';

const digits = '0123456789abcdefghijklmnopqrstuvwxyz';

export function randomBase36(length: number): string {
  let text = '';
  for (let index = 0; index < length; index++) text += digits.charAt(randomInt(36));
  return text;
}

let lastMicroseconds = 0;

/** An id begins with the time, so new rows are adjacent in each index and sort in the order of their creation. */
export function newId(): string {
  lastMicroseconds = Math.max(lastMicroseconds + 1, Date.now() * 1000);
  return lastMicroseconds.toString(36).padStart(11, '0') + randomBase36(7);
}
