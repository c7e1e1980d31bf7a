import { hash, randomBytes, timingSafeEqual } from 'node:crypto';

/** 256 random bits, in hex so that a double click selects it whole. */
export function newToken(): string {
  return randomBytes(32).toString('hex');
}

/** Only a token's digest is stored. A token cannot be guessed, so a fast hash is enough. */
export function digestOf(token: string): string {
  return hash('sha256', token, 'base64url');
}

export function isSameToken(given: string, expected: string): boolean {
  return timingSafeEqual(Buffer.from(digestOf(given)), Buffer.from(digestOf(expected)));
}
