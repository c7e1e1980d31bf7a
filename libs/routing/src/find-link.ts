import { foldKey, limits } from '@waypost/domain';
import { caseVariantName, type LinkRoute } from './route';
import { percentDecode, type RequestTarget } from './visit';

/** `unsure` means that the source knows of no such link, but may be out of date. */
export type Lookup = LinkRoute | 'absent' | 'unsure';

export interface LinkSource {
  /** `name` is a folded key or the name of a case variant. */
  link(domain: string, name: string): Promise<Lookup>;
}

/** The links that are in memory. It cannot tell that a link does not exist. */
export interface LinkCache {
  cachedLink(domain: string, name: string): LinkRoute | undefined;
}

export interface LinkMatch {
  route: LinkRoute;
  /** What follows the key, for a link that forwards it. */
  rest?: string;
  /** What is left of the visitor's query to forward. */
  query: string;
}

interface Candidate {
  key: string;
  rest?: string;
}

// Decomposed, one character of a key can take four code points.
const maxKeyLength = 4 * limits.key;
const postIdPair = /(?:^|&)(?:p|page_id)=(\d+)(?=&|$)/;

export type LinkSearchResult = LinkMatch | 'absent' | 'unsure';

/** Finds the link that answers a request: the exact key, then the key without trailing punctuation, then a prefix. */
export async function findLink(source: LinkSource, domain: string, target: RequestTarget): Promise<LinkSearchResult> {
  const { path, query } = target.path === '/' ? asPostShortlink(target) : target;
  const key = keyIn(path);
  // All lookups start together, so that they share a round trip.
  const candidates: Candidate[] = [{ key }, ...withoutPunctuation(key), ...prefixes(path)];
  const lookups = candidates.map(({ key, rest }) => ({ rest, lookup: lookUpKey(source, domain, key) }));
  // A lookup that fails is ignored if a candidate before it answers.
  for (const { lookup } of lookups.slice(1)) lookup.catch(() => undefined);

  let result: LinkSearchResult = 'absent';
  for (const { rest, lookup } of lookups) {
    const route = await lookup;
    if (route === 'unsure') result = route;
    else if (route !== 'absent' && (rest === undefined || route.forwardPath)) return { route, rest, query };
  }
  return result;
}

/** Returns what `findLink` would, if the path is exactly the key of a cached link that has no case variants. */
export function findCachedLink(
  cache: LinkCache,
  domain: string,
  { path, query }: RequestTarget,
): LinkMatch | undefined {
  const key = keyIn(path);
  const route = isPossibleKey(key) ? cache.cachedLink(domain, foldKey(key)) : undefined;
  return route && route.oldest === undefined ? { route, query } : undefined;
}

/** Finds the link that has this key or alias. Among case variants the exact spelling wins, and then the oldest. */
export async function lookUpKey(source: LinkSource, domain: string, key: string): Promise<Lookup> {
  const found = isPossibleKey(key) ? await source.link(domain, foldKey(key)) : 'absent';
  if (typeof found === 'string' || found.oldest === undefined) return found;

  const exact = await source.link(domain, caseVariantName(key));
  if (exact !== 'absent') return exact;
  // The routes lie in different shards, so the oldest variant may be written a moment after the route that names it.
  const oldest = await source.link(domain, caseVariantName(found.oldest));
  return oldest === 'absent' ? 'unsure' : oldest;
}

/** WordPress's `/?p=123` is another spelling of `/s/123`. */
function asPostShortlink(target: RequestTarget): RequestTarget {
  const match = postIdPair.exec(target.query);
  if (!match) return target;
  const query = target.query.replace(postIdPair, '');
  return { path: `/s/${match[1] ?? ''}`, query: match.index === 0 ? query.slice(1) : query };
}

function keyIn(path: string): string {
  return percentDecode(path.slice(1, path.endsWith('/') ? -1 : undefined)) ?? '';
}

function hasKeyLength(key: string): boolean {
  return key !== '' && key.length <= maxKeyLength;
}

/** No key has a space. With one, a visitor could spell the name of a case variant's route. */
function isPossibleKey(key: string): boolean {
  return hasKeyLength(key) && !key.includes(' ');
}

/** A key may itself end in a dot, so the marks are taken off one at a time. */
function withoutPunctuation(key: string): Candidate[] {
  const candidates: Candidate[] = [];
  if (!hasKeyLength(key)) return candidates;
  let end = key.length;
  while (end > 0 && '.,;:!)'.includes(key.charAt(end - 1))) {
    end--;
    if (key.charAt(end - 1) === '.' && candidates.length < 3) candidates.push({ key: key.slice(0, end) });
  }
  if (end < key.length) candidates.push({ key: key.slice(0, key.charAt(end - 1) === '/' ? end - 1 : end) });
  return candidates;
}

/** Each way to cut the path into a key and a rest, longest key first. */
function prefixes(path: string): Candidate[] {
  const candidates: Candidate[] = [];
  for (let slash = path.indexOf('/', 1); slash > 0 && slash < path.length - 1; slash = path.indexOf('/', slash + 1)) {
    const key = percentDecode(path.slice(1, slash));
    if (key === undefined || key.endsWith('/') || candidates.length >= limits.key / 2 || !hasKeyLength(key)) break;
    candidates.unshift({ key, rest: path.slice(slash + 1) });
  }
  return candidates;
}
