import { refusalOf, specificationOf } from '../../../../test/support/given';
import { signingSecretIds, webhookAggregate, type WebhookEvent } from './webhook';
import {
  backlogAfterRedelivery,
  changeWebhook,
  chooseWebhookSlot,
  createWebhook,
  pauseWebhook,
  resumeWebhook,
  rotateWebhookSecret,
  webhookSlots,
} from './webhook-decisions';
import { parseWebhookUrl } from './webhook-url';

const given = specificationOf(webhookAggregate);
const endpoint = { origin: 'https://example.com', urlId: 'url' };
const created = createWebhook({ endpoint, events: ['clicks'], description: null, maxBacklog: 5 }, 'first');
const paused: WebhookEvent = { type: 'WebhookPaused', data: { reason: 'failing' } };

it('records only the settings that change', () => {
  given(...created)
    .when((webhook) => changeWebhook(webhook, { events: ['clicks'], maxBacklog: 6 }))
    .expect({ type: 'WebhookChanged', data: { maxBacklog: 6 } });
});

it('keeps the first reason for a pause', () => {
  given(...created, paused)
    .when((webhook) => pauseWebhook(webhook, 'manual'))
    .expect();
});

it('resumes only a paused webhook', () => {
  given(...created, paused)
    .when(resumeWebhook)
    .expect({ type: 'WebhookResumed', data: {} });
  given(...created)
    .when(resumeWebhook)
    .expect();
});

it('signs with the former secret too until the overlap ends', () => {
  const { state } = given(...created, ...rotateWebhookSecret('second', 60));
  const after = (ms: number) => new Date(Date.parse(state.updatedAt) + ms);
  expect(signingSecretIds(state, after(59_999))).toEqual(['second', 'first']);
  expect(signingSecretIds(state, after(60_000))).toEqual(['second']);
});

it.each(['example.com', 'ftp://example.com', 'mailto:a@example.com', '', `https://example.com/${'é'.repeat(400)}`])(
  'refuses the URL number %#',
  (url) => {
    expect(refusalOf(() => parseWebhookUrl(url))).toMatchObject({ code: 'invalid-url', details: { field: 'url' } });
  },
);

it('chooses a free slot, and refuses a webhook when there is none', () => {
  const taken = new Set(webhookSlots.slice(2));
  expect([0, 0.999].map((random) => chooseWebhookSlot(taken, random))).toEqual(webhookSlots.slice(0, 2));
  expect(() => chooseWebhookSlot(new Set(webhookSlots), 0)).toThrow('Delete one first');
});

it('redelivers into a full backlog only what is pending already', () => {
  const { state: webhook } = given(...created);
  expect(backlogAfterRedelivery(webhook, 4, false)).toBe(5);
  expect(backlogAfterRedelivery(webhook, 5, true)).toBe(5);
  expect(() => backlogAfterRedelivery(webhook, 5, false)).toThrow('backlog is full');
});
