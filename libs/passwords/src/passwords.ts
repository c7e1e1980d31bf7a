import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** 16 MiB and five passes: the low-memory choice among OWASP's equivalent scrypt settings. */
const cost = { N: 2 ** 14, r: 8, p: 5 };

/** Node's pool has four threads, and files and name look-ups need some of them. */
const maxAtOnce = 2;
let running = 0;
/** Each caller bounds how many it lets wait. */
const waiting: (() => void)[] = [];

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

async function derive(password: string, salt: Buffer, options: typeof cost): Promise<Buffer> {
  if (running < maxAtOnce) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await new Promise((resolve, reject) => {
      // Keyboards differ in how they compose accents.
      scrypt(password.normalize('NFC'), salt, 32, options, (error, hash) => (error ? reject(error) : resolve(hash)));
    });
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}
