import { statsLimits } from '../../../apps/command/src/stats/limits';
import { streamingLimits } from '../../../apps/command/src/streaming/limits';
import { enrichmentLimits, missLimits } from '../../../apps/projector/src/limits';
import { cacheLimits, httpLimits, redirectLimits } from '../../../apps/redirect/src/limits';
import { clickStoreLimits } from '../../../libs/click-store/src/limits';
import {
  CLICK_TEXT_LIMITS,
  clickStreamLimits,
  MAX_BUFFERED_HITS,
  MISS_TEXT_LIMIT,
} from '../../../libs/click-stream/src/limits';
import { maxForwardedHops } from '../../../libs/routing/src/client-address';
import { ruleLimits } from '../../../libs/routing/src/rules/limits';
import { characters, count, duration, type Section, size } from './format';

const closed = 'The connection is closed';
const evicted = 'The oldest entry is evicted';
const dropped = 'Clicks are dropped, and counted as dropped';
const truncated = 'It is truncated';
const leastRecentlyUsed = 'The least recently used is evicted';
const notRecorded = 'New ones are not recorded';

/** An estimate, not a limit. */
const typicalClickCharacters = 320;

export const redirects = (): Section => ({
  heading: 'Redirects',
  introduction: `Each redirect process has these limits to itself, except for those on wrong passwords and on Redis.

Each domain has two caches of paths that match no rule, one for its top rules and one for its bottom rules. An entry
counts as its length plus ${characters(ruleLimits.noMatchCacheOverhead)}.`,
  rows: [
    ['Path and headers of a visit', size(httpLimits.headBytes), '431'],
    ['Time to send the path and headers', duration(httpLimits.headMs), '408'],
    ['Time to send a whole request, including an upload to an origin', duration(httpLimits.requestMs), closed],
    ['Time that a body may keep arriving after the response', duration(httpLimits.unusedBodyMs), closed],
    ['Time that a connection may be idle', duration(httpLimits.idleMs), closed],
    ['Time that a client may read none of its response', duration(httpLimits.stalledMs), closed],
    ['Connections', count(httpLimits.connections), 'The least active one is closed'],
    ['Pipelined requests handled ahead of their response', count(httpLimits.pipelinedAtOnce), 'Further ones wait'],
    ['Pipelined requests waiting on one connection', count(httpLimits.pipelined), closed],
    ['Requests to origins at once', count(redirectLimits.originRequests), '503'],
    [
      'Entries of `X-Forwarded-For` that are read, from the right',
      count(maxForwardedHops),
      'The last one read is the client',
    ],
    ['Cached links, pages and layouts', count(cacheLimits.routes.entries), evicted],
    ['Size of the cached links, pages and layouts', characters(cacheLimits.routes.size), evicted],
    ['Cached misses', count(cacheLimits.misses.entries), evicted],
    ['Size of the cached misses', characters(cacheLimits.misses.size), evicted],
    [
      'New entries that either cache admits when it is full',
      `${count(cacheLimits.admission.perSecond)} a second`,
      `It admits one in ${count(cacheLimits.admission.oneIn)}`,
    ],
    [
      'A cache of paths that match no rule, for each regex among its rules',
      characters(ruleLimits.noMatchCachePerRegex),
      'The cache is emptied',
    ],
    ['A cache of paths that match no rule, in all', characters(ruleLimits.noMatchCache), 'The cache is emptied'],
    [
      `Click buffer for an outage of Redis (about ${count(redirectLimits.bufferedClickCharacters / typicalClickCharacters)} clicks)`,
      characters(redirectLimits.bufferedClickCharacters),
      dropped,
    ],
    ['Clicks waiting in Redis', '[`WAYPOST_CLICK_BACKLOG`](configuration.md)', dropped],
    ['Size of the clicks waiting in Redis', `${size(clickStreamLimits.averageClickBytes)} times that setting`, dropped],
    [
      'Wrong passwords for one link from one IPv4 address or IPv6 /64',
      `${count(redirectLimits.wrongPasswords)} within ${duration(redirectLimits.wrongPasswordWindowMs)} of the first`,
      '429',
    ],
    ['Link passwords being checked at once', count(redirectLimits.passwordChecks), '503'],
    ['Body of a password form', size(redirectLimits.passwordFormBytes), '413'],
  ],
});

function keptValues(capacity: number): string {
  const latest = Math.floor(capacity * clickStoreLimits.latestValuesShare);
  return `The ${count(capacity - latest)} largest and ${count(latest)} latest stay; the rest count as \`other\``;
}

export const clicks = (): Section => ({
  heading: 'Clicks and statistics',
  introduction: 'A click still counts when some of its text is truncated.',
  rows: [
    ["A click's destination", characters(CLICK_TEXT_LIMITS.destination), truncated],
    ["A click's user agent", characters(CLICK_TEXT_LIMITS.userAgent), truncated],
    ["A click's referrer", characters(CLICK_TEXT_LIMITS.referrer), truncated],
    ["A click's query", characters(CLICK_TEXT_LIMITS.query), truncated],
    ['A UTM value', characters(clickStoreLimits.valueLength), truncated],
    ['Range of statistics', `${count(statsLimits.rangeYears)} years`, '422'],
    ['Points in a series', count(statsLimits.seriesPoints), '422'],
    ['`top`', count(clickStoreLimits.rollupValues), '422'],
    [
      'Values of one breakdown in one rollup',
      count(clickStoreLimits.rollupValues),
      keptValues(clickStoreLimits.rollupValues),
    ],
    [
      'Values of one breakdown while a range is summed',
      count(statsLimits.breakdownValuesKept * clickStoreLimits.trimFactor),
      keptValues(statsLimits.breakdownValuesKept),
    ],
    ['Visitors counted exactly', `${count(clickStoreLimits.exactVisitors)} a day`, 'The count is an estimate'],
    [
      'Raw clicks read at each end of a range',
      count(statsLimits.rawClicksPerEnd),
      'That end is rounded outwards to a quarter hour',
    ],
    ['Time to compute statistics', duration(statsLimits.timeoutMs), '503'],
    ['Open click streams and exports, in each command process', count(streamingLimits.openPerProcess), '429'],
    ["One caller's share of those streams and exports", count(streamingLimits.openPerCaller), '429'],
    ['Time that a client may read none of a stream or export', duration(streamingLimits.stalledReaderMs), closed],
    ['Unreadable clicks kept as dead letters', count(clickStreamLimits.deadLetters), 'The oldest is deleted'],
    ['A dead letter', characters(clickStreamLimits.deadLetterLength), truncated],
    [
      'Time that dead letters are kept after the latest one',
      duration(clickStreamLimits.deadLetterRetentionMs),
      'All are deleted',
    ],
    ['Parsed user agents cached in a projector', count(enrichmentLimits.cachedUserAgents), leastRecentlyUsed],
    ['Referrer hosts cached in a projector', count(enrichmentLimits.cachedReferrerHosts), leastRecentlyUsed],
    ['Campaigns cached in a projector', count(enrichmentLimits.cachedCampaigns), leastRecentlyUsed],
  ],
});

export const misses = (): Section => ({
  heading: 'Misses and rule hits',
  introduction: `Each redirect process counts these in memory, and writes the counts to Redis every ${duration(redirectLimits.hitFlushMs)}.`,
  rows: [
    ['The path of a miss, or its referrer', characters(MISS_TEXT_LIMIT), truncated],
    [
      'Misses stored for each domain',
      count(missLimits.maxPerDomain),
      `The ${count(missLimits.keptPerDomain)} most frequent and the ${count(missLimits.keptPerDomain)} latest stay`,
    ],
    ['Different misses in one process between two writes', count(redirectLimits.pendingHits.misses), notRecorded],
    [
      'Different rules hit in one process between two writes',
      count(redirectLimits.pendingHits['rule-hits']),
      notRecorded,
    ],
    ['Different misses waiting in Redis', count(MAX_BUFFERED_HITS.misses), notRecorded],
    ['Different rules with hits waiting in Redis', count(MAX_BUFFERED_HITS['rule-hits']), notRecorded],
  ],
});
