import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Layout } from '@waypost/domain';
import { contentSecurityPolicyFor, htmlDocument, type Page } from '@waypost/pages';
import type { Redirect } from '@waypost/routing';

interface Content {
  headers: OutgoingHttpHeaders;
  /** The body as one character for each byte. Node sends such a string in the same write as the headers. */
  bytes: string;
}

const cacheBriefly = { 'Cache-Control': 'max-age=300' };
/** Pages without a layout are rendered once, because a scanner asks for the same 404 over and over. */
const renderedPages = new WeakMap<Page, Content>();

export function sendRedirect(response: ServerResponse, { status, location, maxAge }: Redirect): void {
  const caching = maxAge > 0 ? `private, max-age=${maxAge}` : 'no-store';
  response.writeHead(status, ['location', location, 'cache-control', caching, 'content-length', '0']).end();
}

export function sendPage(response: ServerResponse, page: Page, layout?: Layout): void {
  if (layout) return send(response, page.status, rendered(page, layout));
  let content = renderedPages.get(page);
  if (!content) renderedPages.set(page, (content = rendered(page, undefined)));
  send(response, page.status, content);
}

export function sendText(response: ServerResponse, status: number, text: string): void {
  send(response, status, contentOf('text/plain', text));
}

/** Crawlers have to follow short links for previews and search results to show the destination. */
export function sendRobots(response: ServerResponse): void {
  send(response, 200, contentOf('text/plain', 'User-agent: *\nAllow: /\n', cacheBriefly));
}

export function sendNoIcon(response: ServerResponse): void {
  response.writeHead(204, cacheBriefly).end();
}

function rendered(page: Page, layout: Layout | undefined): Content {
  return contentOf('text/html', htmlDocument(page, layout), {
    'Content-Security-Policy': contentSecurityPolicyFor(layout),
    ...(!page.authored && { 'X-Robots-Tag': 'noindex' }),
    ...page.headers,
  });
}

function contentOf(type: string, body: string, more?: OutgoingHttpHeaders): Content {
  const bytes = Buffer.from(body).toString('latin1');
  const headers = {
    'Content-Type': `${type}; charset=utf-8`,
    'Content-Length': bytes.length,
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
    ...more,
  };
  return { headers, bytes };
}

function send(response: ServerResponse, status: number, { headers, bytes }: Content): void {
  response.writeHead(status, headers).end(bytes, 'latin1');
}
