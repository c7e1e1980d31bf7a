import type { OutgoingHttpHeaders } from 'node:http';
import type { Page } from '@waypost/pages';
import { type Notice, noticeStatuses } from '@waypost/routing';

function page(status: number, title: string, content: string, headers?: OutgoingHttpHeaders): Page {
  return { kind: 'html', status, title, content, headers };
}

function notice(kind: Notice['kind'], title: string, text: string, headers?: OutgoingHttpHeaders): Page {
  return page(noticeStatuses[kind], title, `<p>${text}</p>`, headers);
}

/** These pages hold nothing of the request or the link, so there is nothing to escape and nothing to leak. */
export const notices = {
  'not-found': notice('not-found', 'Not found', 'There is nothing at this address. Check it for a typing mistake.'),
  gone: notice('gone', 'This is no longer available', 'It has expired, or its owner has taken it down.'),
  'bad-gateway': notice('bad-gateway', 'The site cannot be reached', 'Please try again in a moment.'),
  unavailable: notice(
    'unavailable',
    'Back in a moment',
    'This address cannot be looked up just now. Please try again.',
    {
      'Retry-After': 2,
    },
  ),
  'gateway-timeout': notice('gateway-timeout', 'The site took too long to answer', 'Please try again in a moment.'),
};

export const originLoopPage: Page = {
  ...notices['bad-gateway'],
  content: "<p>This domain's origin leads back to Waypost, in a loop.</p>",
};

// A form without an action posts to the page's own address, query included.
const passwordForm = `<form method="post">
<label for="password">Password</label>
<input id="password" name="password" type="password" autocomplete="off" required autofocus>
<button>Continue</button>
</form>`;

function passwordPage(status: number, message: string, headers?: OutgoingHttpHeaders): Page {
  return page(status, 'This link needs a password', message + passwordForm, headers);
}

export const guardPages = {
  confirm: page(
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
