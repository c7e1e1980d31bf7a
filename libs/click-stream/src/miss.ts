import { MISS_TEXT_LIMIT } from './limits';

/** The key that a miss is counted under. It can be split again at its first slash, which begins the path. */
export function missSubject(domain: string, path: string): string {
  return domain + path.slice(0, MISS_TEXT_LIMIT);
}

export function parseMissSubject(subject: string): { domain: string; path: string } | undefined {
  const [, domain, path] = /^([!-.0-~]{1,253})(\/[ -~]*)$/.exec(subject) ?? [];
  return domain && path ? { domain, path: path.slice(0, MISS_TEXT_LIMIT) } : undefined;
}
