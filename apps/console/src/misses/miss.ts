import { api } from '../api/client';

/** Without a path it forgets all of the domain's misses, and without a domain too it forgets every miss. */
export function forgetMiss({ domain, path }: { domain?: string; path?: string }) {
  return api.deleteMisses({ domain, path });
}

/** The link key that would match a path. */
export function keyFor(path: string): string {
  const key = path.replace(/^\/|\/$/g, '');
  try {
    return decodeURIComponent(key);
  } catch {
    return key;
  }
}
