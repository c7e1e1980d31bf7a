/** A visitor's request. Anything past the target is read only for a link that needs it, so it may be worked out lazily. */
export interface Visit {
  readonly method: string;
  /** In lower case, without a port. */
  readonly host: string;
  /** The scheme, host and port that the visitor asked for, as `URL` writes them. */
  readonly origin: string;
  readonly target: RequestTarget;
  readonly now: number;
  readonly userAgent: string;
  readonly acceptLanguage: string;
  readonly address: string;
  /** Two upper-case letters. */
  readonly country: string | undefined;
}

/** Both parts are as they were sent: still percent-encoded. */
export interface RequestTarget {
  path: string;
  /** Without its question mark. */
  query: string;
}

const absolutePrefix = /^[a-z][a-z0-9+.-]*:\/\/[^/?#]*/i;

/** Splits the target of a request line. It is ASCII: Node's parser answers 400 to anything else. */
export function parseTarget(sent: string): RequestTarget {
  let target = sent.startsWith('/') ? sent : sent.replace(absolutePrefix, '');
  const hash = target.indexOf('#');
  if (hash >= 0) target = target.slice(0, hash);
  const mark = target.indexOf('?');
  const path = mark < 0 ? target : target.slice(0, mark);
  return { path: path.startsWith('/') ? path : `/${path}`, query: mark < 0 ? '' : target.slice(mark + 1) };
}

/** The domain that a Host header names. */
export function hostOf(header: string): string {
  const colon = header.lastIndexOf(':');
  const host = colon < 0 || header.endsWith(']') ? header : header.slice(0, colon);
  return (host.endsWith('.') ? host.slice(0, -1) : host).toLowerCase();
}

export function percentDecode(text: string): string | undefined {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}
