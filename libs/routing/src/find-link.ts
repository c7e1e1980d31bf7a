import { foldKey, limits } from '@waypost/domain';
import { type LinkRoute, caseVariantName } from './route';
import { percentDecode, type RequestTarget } from './visit';

/** `unsure`: there was no such link when the source last knew, but it cannot vouch for the present. */
export type Lookup = LinkRoute | 'absent' | 'unsure';

export interface LinkSource {
  /** `name` is a folded key, or the name of a twin. */
  link(domain: string, name: string): Lookup | Promise<Lookup>;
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
/** Most paths: one segment, with no punctuation or escape to be taken off. */
const onlyItself = /^\/[\w-]*$/;

export type Found = LinkMatch | 'absent' | 'unsure';

/** Needs no promise when the source has the exact key at hand. */
export function findLink(source: LinkSource, domain: string, target: RequestTarget): Found | Promise<Found> {
  const { path, query } = target.path === '/' ? asPostShortlink(target) : target;
  const key = keyIn(path);
  const exact = isLookedUp(key) ? lookUpKey(source, domain, key) : 'absent';
  if (typeof exact === 'object' && !(exact instanceof Promise)) return { route: exact, query };

  // The other candidates are asked for at once, to share the trip to Redis.
  const others = onlyItself.test(path) ? [] : otherCandidates(key, path);
  if (others.length === 0) {
    return exact instanceof Promise
      ? exact.then((route) => (typeof route === 'string' ? route : { route, query }))
      : exact;
  }
  const lookups = others.map(({ key, rest }) => ({ rest, lookup: lookUpKey(source, domain, key) }));
  // One that fails matters only if no candidate before it answers.
  for (const { lookup } of lookups) if (lookup instanceof Promise) lookup.catch(() => undefined);
  return firstMatch([{ rest: undefined, lookup: exact }, ...lookups], query);
}

/** The link that has this very key or alias: the exact spelling first, then the oldest in any case. */
export function lookUpKey(source: LinkSource, domain: string, key: string): Lookup | Promise<Lookup> {
  // With a space, a visitor could spell the name of a twin.
  const found = key.includes(' ') ? 'absent' : source.link(domain, foldKey(key));
  if (found instanceof Promise) return found.then((read) => amongTwins(source, domain, key, read));
  return amongTwins(source, domain, key, found);
}

function amongTwins(source: LinkSource, domain: string, key: string, found: Lookup): Lookup | Promise<Lookup> {
  if (typeof found === 'string' || found.oldest === undefined) return found;
  const { oldest } = found;
  // The routes lie in different shards, so the oldest may be a moment behind the route that names it.
  const orUnsure = (route: Lookup): Lookup => (route === 'absent' ? 'unsure' : route);
  const orOldest = (exact: Lookup): Lookup | Promise<Lookup> =>
    exact === 'absent' ? Promise.resolve(source.link(domain, caseVariantName(oldest))).then(orUnsure) : exact;
  const exact = source.link(domain, caseVariantName(key));
  return exact instanceof Promise ? exact.then(orOldest) : orOldest(exact);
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

function otherCandidates(key: string, path: string): Candidate[] {
  return [...withoutPunctuation(key), ...prefixes(path)].filter((candidate) => isLookedUp(candidate.key));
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
