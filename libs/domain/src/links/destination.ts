import { DomainError } from '../domain-error';
import { limits } from '../limits';
import { characterCount } from '../values';

const standardSchemes = ['http', 'https', 'mailto', 'tel', 'sms'];

// A single word is not taken for a host. It is far more often a typo, or a scheme as in "javascript:1".
const bareHost = /^(?:localhost|\[[0-9a-f:.]+\]|[^\s/\\?#@:.。]+[.。][^\s/\\?#@:]+)(?::\d+)?(?:[/?#]|$)/i;

/** Turns what a person typed into the URL that visitors are sent to. */
export function parseDestination(typed: string, field: string, extraSchemes: readonly string[] = []): string {
  const invalid = (cause: string): DomainError => new DomainError('invalid-url', `${field}: ${cause}`, { field });
  const tooLong = `must be at most ${limits.url} characters long`;
  const schemes = [...standardSchemes, ...extraSchemes];

  const trimmed = typed.trim();
  if (trimmed.length > limits.url && characterCount(trimmed) > limits.url) throw invalid(tooLong);
  const hasScheme = schemes.includes(/^([^:]+):/.exec(trimmed)?.[1]?.toLowerCase() ?? '');
  const url = parseUrl(!hasScheme && bareHost.test(trimmed) ? `https://${trimmed}` : trimmed);
  if (!url || url.href === url.protocol || /^https?:\/\/https?:?\/\//i.test(trimmed))
    throw invalid('is not a URL; it should look like https://example.com/page');

  const scheme = url.protocol.slice(0, -1);
  if (!schemes.includes(scheme)) {
    throw invalid(`the scheme "${scheme.slice(0, 40)}" is not allowed; use one of ${schemes.join(', ')}`);
  }
  if (url.href.length > limits.url) throw invalid(`${tooLong} once it is percent-encoded`);
  return url.href;
}

// URL.canParse is not used: once optimised, Node 20 gives wrong answers for Latin-1 text.
export function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}
