import { backupLimits } from '../../../apps/command/src/backup/limits';
import { deliveryLogLimits } from '../../../apps/command/src/webhooks/limits';
import { linkCheckJobLimits, projectorLimits, titleLimits, webhookLimits } from '../../../apps/projector/src/limits';
import { databaseLimits } from '../../../libs/database/src/limits';
import { limits } from '../../../libs/domain/src/limits';
import {
  linkCheckLimits,
  titleRetryLimits,
  webhookDeliveryLimits as delivery,
} from '../../../libs/domain/src/policies/limits';
import { eventStoreLimits } from '../../../libs/event-store/src/limits';
import { jobLimits } from '../../../libs/jobs/src/limits';
import { kafkaLimits } from '../../../libs/kafka/src/limits';
import { loggingLimits } from '../../../libs/logging/src/limits';
import { metricsLimits } from '../../../libs/metrics/src/limits';
import { outboundLimits } from '../../../libs/outbound/src/limits';
import { characters, count, duration, durations, type Section, size } from './format';

const capped = 'Waypost waits only this long';
const rolledBack = 'The transaction is rolled back';

export const webhooks = (): Section => ({
  heading: 'Webhooks',
  introduction: `A failed delivery is retried after ${durations(delivery.retryDelaysMs)}.
Each delay grows by a random amount of up to ${count(delivery.retryJitter * 100)}%.
A retry may start up to ${duration(jobLimits.feedPollMs)} after it is due.

DNS look-ups share Node's thread pool, so a host whose name servers do not respond can delay new connections to other
hosts. \`UV_THREADPOOL_SIZE\` enlarges the pool.`,
  rows: [
    ['Webhooks', count(limits.webhooks), '409'],
    ['`url`', characters(limits.webhookUrl), '422'],
    ['`description`', characters(limits.webhookDescription), '422'],
    ["`overlapSeconds` of a secret's rotation", duration(limits.webhookOverlapSeconds * 1000), '422'],
    [
      'Pending deliveries of a webhook, unless `maxBacklog` is lower',
      count(limits.webhookBacklog),
      'New ones are skipped and counted',
    ],
    ['Clicks in one delivery', count(webhookLimits.clicksPerBatch), 'The rest go in further deliveries'],
    [
      'Requests to one webhook at once',
      count(delivery.concurrentRequests),
      'The next group starts when all have ended',
    ],
    ['Time for a response', duration(webhookLimits.timeoutMs), 'The attempt fails'],
    ['Attempts at a delivery', count(delivery.retryDelaysMs.length + 1), 'The delivery fails'],
    ['`Retry-After` of a response', duration(delivery.maxRetryAfterMs), capped],
    [
      'Failed attempts in a row',
      count(delivery.circuitBreakerFailures),
      `All requests go singly, ${duration(delivery.minProbeIntervalMs)} to ${duration(delivery.maxProbeIntervalMs)} apart`,
    ],
    [
      `Time without a success, given at least ${count(delivery.pauseAfterFailures)} attempts`,
      duration(delivery.pauseAfterMs),
      'The webhook is paused',
    ],
    [
      "A webhook's logged deliveries in each state other than pending",
      count(webhookLimits.loggedDeliveries),
      'The oldest are deleted',
    ],
    ['Logged attempts of a delivery', count(webhookLimits.loggedAttempts), 'The oldest are deleted'],
    [
      'Time that a killed projector holds up its deliveries',
      `About ${duration(Math.max(webhookLimits.deliveryLeaseMs, jobLimits.lockMs + 2 * jobLimits.stalledCheckMs))}`,
      'Another projector sends them',
    ],
    [
      'Extra PostgreSQL connections for webhooks, in each projector',
      count(databaseLimits.poolConnections),
      'Queries wait for a free one',
    ],
  ],
});

export const backgroundJobs = (): Section => ({
  heading: 'Background jobs',
  introduction: `A failed title fetch is retried after ${durations(titleRetryLimits.retryDelaysMs)}, or after its \`Retry-After\` if that is longer.

A failing or throttled destination is checked again after ${duration(linkCheckLimits.retryDelayMs)}, or after the check interval if that is shorter.
A host that returns 429 gets no checks until its \`Retry-After\` has passed, or for ${duration(linkCheckLimits.defaultBackoffMs)} if it sent none.`,
  rows: [
    ['Time to fetch a title', duration(titleLimits.timeoutMs), 'The attempt fails'],
    ['Redirects followed for a title', count(titleLimits.redirects), 'The attempt fails'],
    ['Decompressed HTML read for a title', size(titleLimits.maxBytes), 'The rest is not read'],
    ['HTML tags read for a title', count(titleLimits.maxTags), 'The rest is not read'],
    ['Attempts at a title', count(titleRetryLimits.retryDelaysMs.length + 1), 'The link stays without a title'],
    ['`Retry-After` of a title fetch', duration(titleRetryLimits.maxRetryAfterMs), capped],
    ['Title fetches at once, in each projector', count(titleLimits.concurrency), 'Further ones wait'],
    ["Time for a link check's request", duration(linkCheckJobLimits.timeoutMs), 'The request fails'],
    ['Redirects followed by a link check', count(linkCheckJobLimits.redirects), 'The request fails'],
    ['Failed checks in a row', count(linkCheckLimits.failuresUntilBroken), 'The last of them marks the link as broken'],
    ['`Retry-After` of a link check', duration(linkCheckLimits.maxRetryAfterMs), capped],
    ['Link checks at once, in each projector', count(linkCheckJobLimits.concurrency), 'Further ones wait'],
    [
      'Jobs that each projector keeps waiting in a queue',
      count(jobLimits.enqueuedAtOnce),
      'The rest wait in PostgreSQL',
    ],
    ['Completed jobs kept in Redis', 'None', 'They are deleted at once'],
    ['Failed jobs kept in Redis, for each queue', count(jobLimits.failedJobsKept), 'The oldest are deleted'],
    ['Time that a failed job is kept', duration(jobLimits.failedJobRetentionMs), 'It is deleted'],
    ['Response headers of any outbound request', size(outboundLimits.responseHeaderBytes), 'The request fails'],
  ],
});

export const kafka = (): Section => ({
  heading: 'Kafka',
  introduction: `Each time a topic refuses a send as too large, the projector halves the size of its sends until it restarts. It stops
halving at ${size(kafkaLimits.minSendBytes)}, so a topic's \`max.message.bytes\` must be at least that.

A broker's address must be a host name or an IPv4 address, not an IPv6 address. Unreadable messages share the list of
[dead letters](#clicks-and-statistics) with unreadable clicks, and its limits.`,
  rows: [
    ['One send, before compression', size(kafkaLimits.maxSendBytes), 'The messages go in several sends'],
    ['One event, before compression', 'The size of one send', 'It has a `dataref` in place of its data'],
    [
      'Time that a dead or frozen projector holds up publishing',
      duration(projectorLimits.leaseMs),
      'Another projector publishes',
    ],
    [
      'Time that a dead or frozen projector keeps its click partitions',
      duration(kafkaLimits.sessionTimeoutMs),
      'The other projectors take them over',
    ],
    ['Projectors that count clicks', 'One for each partition of `waypost.clicks`', 'Further ones count none'],
    ['Time to connect to a broker', duration(kafkaLimits.connectionTimeoutMs), 'The attempt fails, and is retried'],
    ["Time for a broker's response", duration(kafkaLimits.requestTimeoutMs), 'The attempt fails, and is retried'],
    [
      'Wait at shutdown, for each of events, clicks and statistics',
      duration(projectorLimits.shutdownTimeoutMs),
      'The next projector repeats the work',
    ],
  ],
});

export const operations = (): Section => ({
  heading: 'Operations',
  introduction: 'The limits on pauses keep a frozen process from holding its locks in PostgreSQL.',
  rows: [
    ['Verifications running, over all projectors', 'One', 'Others queue, and identical ones are merged'],
    ['Finished verifications kept', count(limits.verificationsKept), 'The next request deletes the oldest'],
    [
      'Faulty entries that a verification lists for each read model',
      count(limits.verificationFindings),
      'The rest are still counted and repaired',
    ],
    [
      "A verification's wait for a projection that makes no progress",
      duration(limits.verificationStallSeconds * 1000),
      'The verification fails',
    ],
    [
      "A backup's wait for the clicks in Redis to be counted",
      duration(backupLimits.clickWaitMs),
      'It warns and continues',
    ],
    ["A restore's wait for table locks", duration(backupLimits.lockWaitMs), 'The restore fails'],
    [
      "A restore's wait for a projector that makes no progress",
      duration(backupLimits.projectorStallMs),
      'It ends before the links are live',
    ],
    ['A pause in any transaction', duration(databaseLimits.queryTimeoutMs), rolledBack],
    ['A pause while appending to the event log', duration(eventStoreLimits.writerPauseMs), rolledBack],
    ["A pause while moving a projection's checkpoint", duration(eventStoreLimits.readerPauseMs), rolledBack],
    ['A pause while redelivering to a webhook', duration(deliveryLogLimits.redeliveryPauseMs), rolledBack],
    ['A pause while counting clicks or hits', duration(projectorLimits.countingIdleTimeoutMs), rolledBack],
    ['A pause while a projector holds any other lock', duration(projectorLimits.lockIdleTimeoutMs), rolledBack],
    [
      'Log output that has not been read, in each process',
      size(loggingLimits.unreadBytes),
      'Further lines are dropped',
    ],
    ['Connections to a metrics port', count(metricsLimits.connections), 'Further ones are closed'],
  ],
});
