import { createHash } from 'node:crypto';
import { isSameToken } from '../access/tokens';
import type { Fields } from './results';

const validSeconds = 12 * 60 * 60;

/** Keyed by the length of the hex digest, which identifies the algorithm when a client sends no `hash`. */
const algorithms: Partial<Record<number, string>> = {
  32: 'md5',
  40: 'sha1',
  64: 'sha256',
  96: 'sha384',
  128: 'sha512',
};

/** Returns a function that checks whether a token signed the request, or undefined if the signature cannot be valid. */
export function signatureVerifier(fields: Fields, now: number): ((token: string) => boolean) | undefined {
  const { signature, timestamp, hash } = fields;
  if (!signature || signature.length > 128) return undefined;
  if (!timestamp) return (token) => isSameToken(signature, token);

  const algorithm = algorithms[signature.length];
  const isFresh =
    /^\d{1,12}(?:\.\d{1,9})?$/.test(timestamp) && Math.abs(now / 1000 - Number(timestamp)) <= validSeconds;
  if (!algorithm || !isFresh || (hash && hash.toLowerCase() !== algorithm)) return undefined;
  const given = signature.toLowerCase();
  return (token) =>
    [timestamp + token, token + timestamp].some((text) =>
      isSameToken(given, createHash(algorithm).update(text).digest('hex')),
    );
}
