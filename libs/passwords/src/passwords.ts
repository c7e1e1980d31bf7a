import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import pLimit from 'p-limit';

/** 16 MiB and five passes: the low-memory choice among OWASP's equivalent scrypt settings. */
const cost = { N: 2 ** 14, r: 8, p: 5 };

/** Node's thread pool has four threads, and file access and DNS lookups need some. Callers bound the queue. */
const limit = pLimit(2);

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const hash = await derive(password, salt, cost);
  return ['scrypt', cost.N, cost.r, cost.p, salt.toString('base64url'), hash.toString('base64url')].join('$');
}

export async function verifyPassword(password: string, stored: string): Promise<boolean> {
  const [, N, r, p, salt = '', hash = ''] = stored.split('$');
  const actual = await derive(password, Buffer.from(salt, 'base64url'), { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(actual, Buffer.from(hash, 'base64url'));
}

function derive(password: string, salt: Buffer, options: typeof cost): Promise<Buffer> {
  const scryptAsync = promisify<string, Buffer, number, typeof cost, Buffer>(scrypt);
  // Keyboards differ in how they compose accents.
  return limit(scryptAsync, password.normalize('NFC'), salt, 32, options);
}
