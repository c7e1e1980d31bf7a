import { api, ask, type Schemas } from '../api/client';

export type Miss = Schemas['Miss'];

/** Without a path, all of the domain's. Without either, all. */
export function forgetMiss({ domain, path }: { domain?: string; path?: string }) {
  return ask(api.DELETE('/v1/misses', { params: { query: { domain, path } } }));
}

/** The key that would answer a path. */
export function keyFor(path: string): string {
  const key = path.replace(/^\/|\/$/g, '');
  try {
    return decodeURIComponent(key);
  } catch {
    return key;
  }
}
