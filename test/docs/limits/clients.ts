import { consoleLimits } from '../../../apps/console/src/limits';
import { clientLimits } from '../../../libs/client/src/limits';
import { characters, count, duration, type Section, size } from './format';

export const webConsole = (): Section => ({
  heading: 'Console',
  rows: [
    [
      'Links on a page of the list, and so in one bulk action',
      count(consoleLimits.linksPerPage),
      'The rest are on further pages',
    ],
    [
      'Tags, or domains, that a menu offers',
      count(consoleLimits.selectOptions),
      'Filter by others with `?tag=` or `?domain=` in the URL',
    ],
    ['Tags that the filter shows at a time', count(consoleLimits.tagsShown), 'Type to find the others'],
    ['Values in a breakdown or in "Top links"', count(consoleLimits.breakdownValues), 'Smaller ones are not named'],
    ["Latest clicks on a link's page", count(consoleLimits.latestClicks), 'Older ones are not shown'],
    ['Time to undo moving a link to the trash', duration(consoleLimits.undoMs), 'Restore it from the trash'],
    ['Pages that the rule editor offers', count(consoleLimits.pageOptions), 'Newer ones are not offered'],
  ],
});

export const client = (): Section => ({
  heading: 'The typed client',
  introduction: `[The client](client.md) waits up to ${duration(clientLimits.firstBackoffMs)} before its first retry. That doubles with each further retry, to at most ${duration(clientLimits.maxBackoffMs)}.`,
  rows: [
    ['Wait for the server, unless you set `timeoutMs`', duration(clientLimits.timeoutMs), 'The attempt fails'],
    ['Silence on the live stream', duration(clientLimits.streamTimeoutMs), 'The client reconnects'],
    ['Retries of a request, unless you set `retries`', count(clientLimits.retries), 'The call fails'],
    ['`Retry-After` of a response', duration(clientLimits.maxRetryAfterMs), 'The call fails at once'],
    ['An event of the live stream', characters(clientLimits.maxEventCharacters), 'The stream fails'],
    ['A JSON response', size(clientLimits.maxJsonBytes), 'The call fails'],
  ],
});
