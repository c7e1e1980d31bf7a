import { isIPv6 } from 'node:net';
import type { Settings } from '@waypost/settings';

const loopbackFor: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** Where a program on this machine reaches one of the two ports. */
export function localOrigin({ WAYPOST_HOST }: Settings, port: number): string {
  const host = loopbackFor[WAYPOST_HOST] ?? WAYPOST_HOST;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}
