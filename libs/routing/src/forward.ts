import { percentDecode } from './visit';

/** Appends the visitor's pairs as they were sent, except those whose name the destination has already. */
export function forwardQuery(destination: string, query: string): string {
  // A dialler would take the query for part of the number.
  if (query === '' || destination.startsWith('tel:')) return destination;
  const [beforeFragment, fragment] = cutBefore(destination, '#');
  const [, own] = cutBefore(beforeFragment, '?');
  if (own.length <= 1) return `${beforeFragment}${own ? '' : '?'}${query}${fragment}`;

  const taken = new Set(own.slice(1).split('&').filter(Boolean).map(parameterName));
  const added = query
    .split('&')
    .filter((pair) => !taken.has(parameterName(pair)))
    .join('&');
  return added === '' ? destination : `${beforeFragment}${own.endsWith('&') ? '' : '&'}${added}${fragment}`;
}

/** Joins `rest` to the destination's path with one slash. A destination without a path, such as mailto:, stays as it is. */
export function forwardPath(destination: string, rest: string): string {
  if (!/^[^:]+:\//.test(destination)) return destination;
  const [beforeFragment, fragment] = cutBefore(destination, '#');
  const [base, query] = cutBefore(beforeFragment, '?');
  return `${base}${base.endsWith('/') ? '' : '/'}${confine(rest)}${query}${fragment}`;
}

// Browsers read "\" as "/", and some servers also split at an encoded slash or ignore what follows a semicolon.
const parentSegment = /(?:^|\\|%(?:25)*(?:2f|5c))(?:\.|%(?:25)*2e){2}(?:$|[;\\]|%(?:25)*(?:2f|5c|3b|00))/i;

export function isParentSegment(segment: string): boolean {
  return parentSegment.test(segment);
}

/** Resolves `..` within the rest, and drops whatever would lead out of it. */
function confine(rest: string): string {
  const kept: string[] = [];
  for (const segment of rest.split('/')) {
    if (isParentSegment(segment)) kept.pop();
    else if (!/^(?:\.|%2e)$/i.test(segment) && (segment !== '' || kept.length > 0)) kept.push(segment);
  }
  return kept.join('/').replaceAll('\\', '%5C');
}

function cutBefore(text: string, mark: string): [string, string] {
  const at = text.indexOf(mark);
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at)];
}

export function parameterName(pair: string): string {
  return decodeParameter(cutBefore(pair, '=')[0]);
}

export function decodeParameter(sent: string): string {
  const spaced = sent.replaceAll('+', ' ');
  return percentDecode(spaced) ?? spaced;
}
