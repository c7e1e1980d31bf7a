import { specificationOf } from '../../../../test/support/given';
import { linkAggregate } from './link';
import { caseVariantSuccessor, createLink, purgeLink } from './link-decisions';
import type { LinkEvent, RemovedCaseVariant } from './link-events';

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
const purged = (keys: string[], variant: RemovedCaseVariant): LinkEvent => ({
  type: 'LinkPurged',
  data: { domain: 'default', keys, twins: [variant] },
});

it('keeps what an import brought apart from the settings', () => {
  const { state } = given(...imported);
  expect(state).toMatchObject({ aliases: ['spring'], createdAt: '2019-03-04T00:00:00.000Z', carriedClicks: 12 });
  expect(state.settings).toEqual(given(...createLink({ domain: 'default', key: 'a', url })).state.settings);
});

it('frees a shared key with its last link', () => {
  trashed.when(purgeLink).expect(purged(['spring', 'aB'], { key: 'aB' }));
});

it('passes a shared key on when its oldest link is purged', () => {
  const others = new Map([['aB', { oldest: 'Ab', younger: true }]]);
  trashed.when((link) => purgeLink(link, others)).expect(purged(['spring'], { key: 'aB', heir: 'Ab' }));
});

it('leaves a shared key with an older link', () => {
  const others = new Map([['aB', { oldest: 'Ab', younger: false }]]);
  trashed.when((link) => purgeLink(link, others)).expect(purged(['spring'], { key: 'aB' }));
});

it('is succeeded by the link that holds the key already, or else by the oldest', () => {
  const link = (id: string, createdAt: string) => ({ ...trashed.state, id, createdAt });
  const others = [link('c', '2020'), link('b', '2019'), link('a', '2019')];
  expect(caseVariantSuccessor(others, 'c')?.id).toBe('c');
  expect(caseVariantSuccessor(others, 'purged')?.id).toBe('a');
});
