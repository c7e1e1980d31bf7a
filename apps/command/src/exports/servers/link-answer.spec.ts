import {
  applyEvents,
  createLink,
  defaultDomainSettings,
  type Link,
  linkAggregate,
  type LinkSettings,
  stateOf,
} from '@waypost/domain';
import { linkRoute, noticeStatuses, parseTarget } from '@waypost/routing';
import { followLink } from '../../../../../libs/routing/src/follow-link';
import { Htaccess } from './htaccess';
import { answerOf } from './link-answer';
import { Nginx } from './nginx';
import { Redirects } from './redirects';

const [url, fallbackUrl] = ['https://example.com/hidden', 'https://example.com/closed'];
const [past, future] = ['2001-01-01T00:00:00.000Z', '2999-01-01T00:00:00.000Z'];
const clicks = 1;

const linkWith = (settings: Partial<LinkSettings>): Link =>
  applyEvents(linkAggregate, 'id', undefined, createLink({ domain: 'default', key: 'a', url, ...settings }))!;
const exported = (link: Link) => answerOf(link.settings, stateOf(link, clicks, Date.now()), () => undefined);

/** What the redirect app answers. It checks the click limit before it asks for a password. */
function served(link: Link): { status: number; url?: string } {
  const route = linkRoute(link, link.settings.passwordId ?? undefined);
  const visit = { now: Date.now(), target: parseTarget('/a') } as Parameters<typeof followLink>[2];
  const followed = followLink({ route, rest: undefined, query: '' }, 'default', visit);
  const outcome = followed.kind === 'guarded' ? followed.usedUp : followed;
  if (outcome.kind === 'redirect') return { status: outcome.status, url: outcome.location };
  return { status: noticeStatuses[outcome.kind as 'gone'] };
}

describe.each([null, fallbackUrl])('with the fallback %s', (fallbackUrl) => {
  it.each([
    { disabled: true },
    { activeFrom: future },
    { activeFrom: future, disabled: true },
    { expiresAt: past },
    { expiresAt: past, passwordId: 'p' },
    { maxClicks: clicks },
    { maxClicks: clicks, passwordId: 'p' },
  ])('a link that is closed by %j is exported with the answer that its visitors get', (settings) => {
    const link = linkWith({ ...settings, fallbackUrl });
    expect(exported(link)).toEqual(served(link));
    expect(exported({ ...link, trashed: true })).toEqual(served({ ...link, trashed: true }));
  });

  it.each([{ passwordId: 'p' }, { maxClicks: clicks + 1 }, { expiresAt: future }])(
    'an active link with %j is exported as 404',
    (settings) => expect(exported(linkWith({ ...settings, fallbackUrl }))).toEqual({ status: 404 }),
  );
});

it.each([Nginx, Htaccess, Redirects])(
  '%p appends the path below a key to the destination, but not to the fallback',
  (Server) => {
    const dialect = new Server({
      address: new URL('https://go.example'),
      settings: defaultDomainSettings,
      rules: [],
      keys: async function* () {},
    });
    const below = (settings: Partial<LinkSettings>) => {
      const answer = exported(linkWith({ forwardPath: true, fallbackUrl, ...settings }));
      return dialect.below({ key: 'a', anyCase: true, answer }, () => undefined).join('\n');
    };
    expect(below({})).toMatch(/\/hidden\/(?:\$1|%1|:splat)/);
    expect(below({ disabled: true })).toMatch(/\/closed[ "]/);
  },
);
