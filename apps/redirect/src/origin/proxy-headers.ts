import type { IncomingHttpHeaders } from 'node:http';
import type { HttpVisit } from '../visits/http-visit';

/** RFC 8586: each proxy adds its mark, and finds it again if the request comes back. */
export const LOOP_HEADER = 'cdn-loop';

const hopByHop = /^(?:connection|keep-alive|proxy-.*|te|trailer|upgrade|expect)$/;
/** Only Waypost knows which of these a trusted proxy wrote. Some servers read "_" as "-". */
const forwarding = /^(?:forwarded|x[-_]forwarded[-_].*|x[-_]real[-_]ip|x[-_](?:original|rewrite)[-_]url)$/;
/** Browsers send the console's cookie to every port of its host. */
const sessionCookie = /^\s*(?:__Host-)?waypost_session=/;

export function requestHeaders(visit: HttpVisit, host: string, mark: string): IncomingHttpHeaders {
  const { cookie, [LOOP_HEADER]: marks, ...headers } = endToEnd(visit.request.headers);
  const cookies = cookie?.split(';').filter((pair) => !sessionCookie.test(pair));
  const [scheme = 'http', visitedHost = ''] = visit.origin.split('://');
  return {
    ...Object.fromEntries(Object.entries(headers).filter(([name]) => !forwarding.test(name))),
    ...(cookies?.length && { cookie: cookies.join(';').trim() }),
    host,
    'x-forwarded-for': visit.address,
    'x-real-ip': visit.address,
    'x-forwarded-proto': scheme,
    'x-forwarded-host': visitedHost,
    [LOOP_HEADER]: [marks ?? [], mark].flat().join(', '),
  };
}

export function withoutFraming(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  const { 'content-length': length, 'transfer-encoding': coding, ...rest } = headers;
  return rest;
}

export function responseHeaders(received: IncomingHttpHeaders, origin: string, visit: HttpVisit): IncomingHttpHeaders {
  const { 'transfer-encoding': framing, ...headers } = endToEnd(received);
  return headers.location === undefined
    ? headers
    : { ...headers, location: publicLocation(headers.location, origin, visit) };
}

/** The origin's own address is of no use to a visitor, and often private. */
function publicLocation(location: string, origin: string, visit: HttpVisit): string {
  const { host, protocol, pathname } = new URL(origin);
  const [, scheme, named, path = ''] = /^(?:(https?:)?\/\/([^/?#]*))?(.*)$/is.exec(location) ?? [];
  const folder = pathname.replace(/\/$/, '');
  const rest = path.slice(folder.length);
  const isOwn = named === undefined ? folder !== '' : named.toLowerCase() === host;
  if (!isOwn || !path.startsWith(folder) || !/^(?:[/?#]|$)/.test(rest)) return location;
  const upgraded = scheme === 'https:' && protocol === 'http:';
  return `${upgraded ? visit.origin.replace(/^http:/, 'https:') : visit.origin}${rest.startsWith('/') ? '' : '/'}${rest}`;
}

function endToEnd(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  // The framing headers stay even if Connection names them. Otherwise the body could be read as a second request.
  const named = (headers.connection ?? '')
    .toLowerCase()
    .split(',') // A regex that also took the spaces would need quadratic time for a long run of them.
    .map((name) => name.trim())
    .filter((name) => name !== 'content-length' && name !== 'transfer-encoding');
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !hopByHop.test(name) && !named.includes(name)));
}
