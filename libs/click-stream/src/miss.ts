/** How much of a miss's path and referrer is kept. */
export const MISS_TEXT_LIMIT = 512;

/** What a miss is tallied under. A domain holds no slash and a path begins with one, so the two can be parted again. */
export function missSubject(domain: string, path: string): string {
  return domain + path.slice(0, MISS_TEXT_LIMIT);
}

export function parseMissSubject(subject: string): { domain: string; path: string } | undefined {
  const [, domain, path] = /^([!-.0-~]{1,253})(\/[ -~]*)$/.exec(subject) ?? [];
  return domain && path ? { domain, path: path.slice(0, MISS_TEXT_LIMIT) } : undefined;
}
