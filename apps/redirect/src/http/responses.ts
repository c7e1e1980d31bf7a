import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Layout } from '@waypost/domain';
import { htmlDocument, type Page, policyFor } from '@waypost/pages';
import type { Redirect } from '@waypost/routing';

const briefly = { 'Cache-Control': 'max-age=300' };

export function sendRedirect(response: ServerResponse, { status, location, maxAge }: Redirect): void {
  const caching = maxAge > 0 ? `private, max-age=${maxAge}` : 'no-store';
  response.writeHead(status, ['location', location, 'cache-control', caching, 'content-length', '0']).end();
}

export function sendPage(response: ServerResponse, page: Page, layout?: Layout): void {
  const headers = {
    'Content-Security-Policy': policyFor(layout),
    ...(!page.authored && { 'X-Robots-Tag': 'noindex' }),
    ...page.headers,
  };
  send(response, page.status, 'text/html', htmlDocument(page, layout), headers);
}

export function sendText(response: ServerResponse, status: number, text: string): void {
  send(response, status, 'text/plain', text);
}

/** Crawlers have to follow short links for previews and search results to show the destination. */
export function sendRobots(response: ServerResponse): void {
  send(response, 200, 'text/plain', 'User-agent: *\nAllow: /\n', briefly);
}

export function sendNoIcon(response: ServerResponse): void {
  response.writeHead(204, briefly).end();
}

function send(response: ServerResponse, status: number, type: string, body: string, more?: OutgoingHttpHeaders): void {
  response.writeHead(status, {
    'Content-Type': `${type}; charset=utf-8`,
    'Content-Length': Buffer.byteLength(body),
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
    ...more,
  });
  response.end(body);
}
