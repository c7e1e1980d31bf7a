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

export async function findLink(
  source: LinkSource,
  domain: string,
  target: RequestTarget,
): Promise<LinkMatch | 'absent' | 'unsure'> {
  const { path, query } = target.path === '/' ? asPostShortlink(target) : target;
  const key = keyIn(path);
  const exact = isLookedUp(key) ? await source.link(domain, foldKey(key)) : 'absent';
  if (typeof exact !== 'string') return { route: exact, query };

  const candidates = [...withoutPunctuation(key), ...prefixes(path)].filter((candidate) => isLookedUp(candidate.key));
  // All are asked for at once. One that fails matters only if no candidate before it answers.
  const lookups = await Promise.allSettled(
    candidates.map(({ key }) => Promise.resolve(source.link(domain, foldKey(key)))),
  );
  let verdict = exact;
  for (const [index, lookup] of lookups.entries()) {
    if (lookup.status === 'rejected') throw lookup.reason;
    const [route, rest] = [lookup.value, candidates[index]?.rest];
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
