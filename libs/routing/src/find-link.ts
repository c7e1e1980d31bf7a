import { foldKey, limits } from '@waypost/domain';
import type { LinkRoute } from './route';
import { percentDecode, type RequestTarget } from './visit';

/** `unsure`: there was no such link when the source last knew, but it cannot vouch for the present. */
export type Lookup = LinkRoute | 'absent' | 'unsure';

export interface LinkSource {
  link(domain: string, foldedKey: string): Lookup | Promise<Lookup>;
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
const longestSpelling = 4 * limits.key;
const postIdPair = /(?:^|&)(?:p|page_id)=(\d+)(?=&|$)/;

export type Found = LinkMatch | 'absent' | 'unsure';

/** Needs no promise when the source has the exact key at hand. */
export function findLink(source: LinkSource, domain: string, target: RequestTarget): Found | Promise<Found> {
  const { path, query } = target.path === '/' ? asPostShortlink(target) : target;
  const key = keyIn(path);
  const exact = isLookedUp(key) ? source.link(domain, foldKey(key)) : 'absent';
  if (typeof exact === 'object' && !(exact instanceof Promise)) return { route: exact, query };

  // The other candidates are asked for at once, to share the trip to Redis.
  const others = [...withoutPunctuation(key), ...prefixes(path)].filter((candidate) => isLookedUp(candidate.key));
  const lookups = others.map(({ key, rest }) => ({ rest, lookup: source.link(domain, foldKey(key)) }));
  // One that fails matters only if no candidate before it answers.
  for (const { lookup } of lookups) if (lookup instanceof Promise) lookup.catch(() => undefined);
  return firstMatch([{ rest: undefined, lookup: exact }, ...lookups], query);
}

async function firstMatch(
  lookups: { rest: string | undefined; lookup: Lookup | Promise<Lookup> }[],
  query: string,
): Promise<Found> {
  let verdict: Found = 'absent';
  for (const { rest, lookup } of lookups) {
    const route = await lookup;
    if (route === 'unsure') verdict = route;
    else if (route !== 'absent' && (rest === undefined || route.forwardPath)) return { route, rest, query };
  }
  return verdict;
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

function isLookedUp(key: string): boolean {
  return key !== '' && key.length <= longestSpelling;
}

/** A key may itself end in a dot, so the marks are taken off one at a time. */
function withoutPunctuation(key: string): Candidate[] {
  const candidates: Candidate[] = [];
  if (!isLookedUp(key)) return candidates;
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
    if (key === undefined || key.endsWith('/') || candidates.length >= limits.key / 2 || !isLookedUp(key)) break;
    candidates.unshift({ key, rest: path.slice(slash + 1) });
  }
  return candidates;
}
