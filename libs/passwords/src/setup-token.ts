import { createHmac } from 'node:crypto';

/** Lets its holder create the first admin. It is derived, so that the launcher and every command process agree on it. */
export function setupToken(adminKey: string): string {
  return createHmac('sha256', adminKey).update('waypost first admin').digest('hex').slice(0, 32);
}
