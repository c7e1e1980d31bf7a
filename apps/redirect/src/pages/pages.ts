import type { OutgoingHttpHeaders } from 'node:http';
import type { Notice } from '@waypost/routing';
import { htmlDocument, STYLE_SOURCE } from './document';

export interface Page {
  kind: 'page';
  status: number;
  headers: OutgoingHttpHeaders;
  body: Buffer;
}

function page(status: number, type: string, text: string, more: OutgoingHttpHeaders = {}): Page {
  const body = Buffer.from(text);
  const headers = {
    'Content-Type': `${type}; charset=utf-8`,
    'Content-Length': body.length,
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
    ...more,
  };
  return { kind: 'page', status, headers, body };
}

export function plainText(status: number, text: string): Page {
  return page(status, 'text/plain', text);
}

/** No page holds anything of the request or the link, so there is nothing to escape and nothing to leak. */
function html(status: number, title: string, content: string, headers?: OutgoingHttpHeaders): Page {
  const policy = `default-src 'none'; style-src ${STYLE_SOURCE}; frame-ancestors 'none'; base-uri 'none'`;
  return page(status, 'text/html', htmlDocument(title, content), { 'Content-Security-Policy': policy, ...headers });
}

export const notices: Record<Notice['kind'], Page> = {
  'not-found': html(404, 'Link not found', '<p>There is nothing at this address. Check it for a typing mistake.</p>'),
  gone: html(410, 'This link is no longer available', '<p>It has expired, or its owner has taken it down.</p>'),
  unavailable: html(503, 'Back in a moment', '<p>This link cannot be looked up just now. Please try again.</p>', {
    'Retry-After': 2,
  }),
  // Crawlers have to follow short links for previews and search results to show the destination.
  robots: page(200, 'text/plain', 'User-agent: *\nAllow: /\n', { 'Cache-Control': 'max-age=300' }),
  favicon: { kind: 'page', status: 204, headers: { 'Cache-Control': 'max-age=300' }, body: Buffer.alloc(0) },
};

// A form without an action posts to the page's own address, query included.
const passwordForm = `<form method="post">
<label for="password">Password</label>
<input id="password" name="password" type="password" autocomplete="off" required autofocus>
<button>Continue</button>
</form>`;

function passwordPage(status: number, message: string, headers?: OutgoingHttpHeaders): Page {
  return html(status, 'This link needs a password', message + passwordForm, headers);
}

export const guardPages = {
  confirm: html(
    200,
    'Open this link?',
    '<p>It can be opened only a limited number of times.</p><form method="post"><button>Open the link</button></form>',
  ),
  askPassword: passwordPage(200, ''),
  wrongPassword: passwordPage(401, '<p role="alert">That password is not right.</p>'),
  formTooLarge: passwordPage(413, '<p role="alert">That password is too long.</p>', { Connection: 'close' }),
  tooManyAttempts: (seconds: number): Page => {
    const minutes = Math.ceil(seconds / 60);
    const wait = minutes === 1 ? 'a minute' : `${minutes} minutes`;
    return passwordPage(429, `<p role="alert">Too many attempts. Try again in ${wait}.</p>`, {
      'Retry-After': seconds,
    });
  },
};
