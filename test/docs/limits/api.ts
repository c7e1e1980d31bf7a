import { accessLimits } from '../../../apps/command/src/access/limits';
import { requestLimits } from '../../../apps/command/src/base/limits';
import { linkLimits } from '../../../apps/command/src/links/limits';
import { loopLimits } from '../../../apps/command/src/loops/limits';
import { previewLimits } from '../../../apps/command/src/pages/limits';
import { providerLimits } from '../../../apps/command/src/providers/limits';
import { analyzerLimits } from '../../../apps/command/src/rules/limits';
import { yourlsLimits } from '../../../apps/command/src/yourls/limits';
import { databaseLimits } from '../../../libs/database/src/limits';
import { limits } from '../../../libs/domain/src/limits';
import { eventStoreLimits } from '../../../libs/event-store/src/limits';
import { pageLimits } from '../../../libs/pages/src/limits';
import { ruleLimits } from '../../../libs/routing/src/rules/limits';
import { characters, count, duration, type Section, size } from './format';

export const requests = (): Section => ({
  heading: 'Requests',
  introduction: 'These apply to the API. The upload of an [import](#imports) has its own size and time.',
  rows: [
    ['Body of a request', size(requestLimits.bodyBytes), '413'],
    ['Body of a bulk create', size(requestLimits.bulkBodyBytes), '413'],
    ['Nesting of a JSON body', `${count(requestLimits.jsonDepth)} levels`, '400'],
    ['Path and headers together', size(requestLimits.headBytes), '413'],
    ['Time to send a request', duration(requestLimits.timeoutMs), '400'],
    ['Links in a bulk create', count(limits.bulkLinks), '422'],
    ['Items in a page of a list', count(limits.page), '422'],
    ['Search text', characters(limits.search), '422'],
    ['`Idempotency-Key`', characters(limits.idempotencyKey), '422'],
    [
      'Time that an `Idempotency-Key` is remembered',
      duration(requestLimits.idempotencyKeyLifetimeMs),
      'The request counts as a new one',
    ],
    ['Time for a database query', duration(databaseLimits.queryTimeoutMs), '503'],
    ['Wait for a database connection', duration(databaseLimits.connectionTimeoutMs), '503'],
    ['Commands waiting to be stored, in each process', count(eventStoreLimits.queuedAppends), '503'],
  ],
});

export const links = (): Section => ({
  heading: 'Links and domains',
  rows: [
    ['A URL, both as given and once percent-encoded', characters(limits.url), '422'],
    ['A key', characters(limits.key), '422'],
    ['Aliases of a link', count(limits.aliases), '422'],
    ['A title', characters(limits.title), '422'],
    ['Notes', characters(limits.notes), '422'],
    ["A link's password", characters(limits.password), '422'],
    ['Tags of a link', count(limits.tags), '422'],
    ['A tag', characters(limits.tag), '422'],
    ['Targets of a link', count(limits.targets), '422'],
    ['Values of one condition of a target', count(limits.conditionValues), '422'],
    ['Arms of a split', count(limits.splitArms), '422'],
    ["Length of all a link's destinations, times the number of its keys", characters(limits.destinationText), '422'],
    ['`maxClicks`', count(limits.maxClicks), '422'],
    ['The year of a time', `${limits.firstYear} to ${limits.lastYear}`, '422'],
    ['URLs followed to check a link for loops', count(loopLimits.urlsFollowed), '422, as for a loop'],
    ['Link passwords waiting to be hashed, in each process', count(linkLimits.pendingPasswordHashes), '503'],
    [
      'Width of a QR code',
      `${count(linkLimits.minQrCodePixels)} to ${count(linkLimits.maxQrCodePixels)} pixels`,
      '422',
    ],
    ['Domains', count(limits.domains), '422'],
  ],
});

export const rulesAndPages = (): Section => ({
  heading: 'Rules and pages',
  rows: [
    ['Rules, over all domains', count(limits.rules), '422'],
    ['Rules that are not an exact `path`, over all domains', count(limits.patternRules), '422'],
    ['A pattern', characters(limits.pattern), '422'],
    ['A pattern, once compiled', `${count(ruleLimits.patternInstructions)} RE2 instructions`, '422'],
    ["Entries in each of a rule's `query`, `allowQuery` and `endpoints`", count(limits.ruleList), '422'],
    ['Values of one query parameter that rules look at', count(ruleLimits.parameterValues), 'Later values are ignored'],
    ['Rewrite tags', count(limits.rewriteTags), '422'],
    ['Draft rules in a test', count(limits.draftRules), '422'],
    ['Redirects that the analyzer follows', count(analyzerLimits.hops), 'It reports a loop'],
    ["A page's Markdown", characters(limits.markdown), '422'],
    ["The HTML made from a page's Markdown", characters(limits.pageHtml), '422'],
    ["A layout's header, or its footer", characters(limits.layout), '422'],
    ['Placeholders filled in on one page', count(pageLimits.placeholders), 'Later ones are shown as written'],
    ['A capture shown on a page', characters(pageLimits.capture), 'It is truncated'],
    ["A sample capture in a page's preview", characters(previewLimits.capture), '422'],
  ],
});

export const access = (): Section => ({
  heading: 'Access',
  introduction: `Wrong passwords are counted for ${duration(accessLimits.wrongPasswordWindowMs)}, starting with the first one.`,
  rows: [
    ['Name of a person or an API key, which must be one line', characters(limits.name), '422'],
    ["A person's password", `${count(limits.shortestPersonPassword)} to ${characters(limits.password)}`, '422'],
    ['People', count(limits.people), '409'],
    ['API keys that are not revoked', count(limits.apiKeys), '409'],
    ['Domains of one API key', count(limits.apiKeyDomains), '422'],
    ['Lifetime of a session, from sign-in', duration(accessLimits.sessionLifetimeMs), '401'],
    ['Sessions of one person', count(accessLimits.sessionsPerPerson), 'The oldest session ends'],
    ['Wrong passwords for one name from one address', count(accessLimits.wrongPasswordsPerNameAndAddress), '429'],
    ['Wrong passwords from one address', count(accessLimits.wrongPasswordsPerAddress), '429'],
    ['Wrong passwords for one name', count(accessLimits.wrongPasswordsPerName), '429'],
    [
      'Password checks running or waiting, in each command process',
      count(accessLimits.concurrentPasswordChecks),
      '503',
    ],
    ['Body of a sign-in', size(accessLimits.signInBodyBytes), '413'],
  ],
});

const providerFails = "The caller gets one of Waypost's own links";

export const yourlsAndProviders = (): Section => ({
  heading: 'The YOURLS API and outside shorteners',
  introduction: 'Each request to a provider holds a PostgreSQL connection, from a separate pool.',
  rows: [
    ['Keys of the kind `yourls`, which also count as API keys', count(limits.yourlsKeys), '409'],
    ['Body of a YOURLS request', size(yourlsLimits.maxBodyBytes), '413'],
    ['Name of a JSONP callback', characters(yourlsLimits.maxCallbackLength), '400'],
    ['Links in one `stats` response', count(limits.page), 'A larger `limit` returns this many'],
    ['`start` of a `stats` request', count(limits.yourlsStart), '400'],
    ["A provider's token, endpoint or other setting", characters(limits.providerText), '422'],
    ['A short link from a provider', characters(limits.providerText), providerFails],
    ["Time for a provider's response", duration(providerLimits.timeoutMs), providerFails],
    ["A provider's response", size(providerLimits.maxResponseBytes), 'The rest is not read'],
    [
      'Requests to providers at once, in each command process',
      count(databaseLimits.poolConnections),
      'Further ones wait',
    ],
    ['Wait for one of those requests to end', duration(databaseLimits.connectionTimeoutMs), providerFails],
    ['Wait for another process that is shortening the same URL', duration(providerLimits.timeoutMs), providerFails],
  ],
});
