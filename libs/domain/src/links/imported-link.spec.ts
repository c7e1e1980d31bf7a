import { specificationOf } from '../../../../test/support/given';
import { linkAggregate } from './link';
import { createLink, purgeLink } from './link-decisions';
import type { RemovedCaseVariant, LinkEvent } from './link-events';

const given = specificationOf(linkAggregate);
const url = 'https://example.com/';
const imported = createLink({
  domain: 'default',
  key: 'aB',
  url,
  importId: 'first',
  aliases: ['spring'],
  createdAt: '2019-03-04T00:00:00.000Z',
  carriedClicks: 12,
  twins: [{ key: 'aB', oldest: true }],
});
const trashed = given(...imported, { type: 'LinkTrashed', data: {} });
const purged = (keys: string[], twin: RemovedCaseVariant): LinkEvent => ({
  type: 'LinkPurged',
  data: { domain: 'default', keys, twins: [twin] },
});

it('keeps what an import brought apart from the settings', () => {
  const { state } = given(...imported);
  expect(state).toMatchObject({ aliases: ['spring'], createdAt: '2019-03-04T00:00:00.000Z', carriedClicks: 12 });
  expect(state.settings).toEqual(given(...createLink({ domain: 'default', key: 'a', url })).state.settings);
});

it('frees a twin key with its last link', () => {
  trashed.when(purgeLink).expect(purged(['spring', 'aB'], { key: 'aB' }));
});

it('passes a twin key on when its oldest link is purged', () => {
  const others = new Map([['aB', { oldest: 'Ab', younger: true }]]);
  trashed.when((link) => purgeLink(link, others)).expect(purged(['spring'], { key: 'aB', heir: 'Ab' }));
});

it('leaves a twin key with an older link', () => {
  const others = new Map([['aB', { oldest: 'Ab', younger: false }]]);
  trashed.when((link) => purgeLink(link, others)).expect(purged(['spring'], { key: 'aB' }));
});
