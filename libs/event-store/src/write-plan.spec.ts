import { type Append, claimKey, ClaimTaken, ConcurrencyConflict, DuplicateRequest } from './append';
import { expectedState, planWrite, type StoreState } from './write-plan';

const claim = { scope: 'keys', name: 'tea' };
const state: StoreState = {
  versions: { holder: 2 },
  holders: { [claimKey(claim)]: 'holder' },
  idempotency: { used: { key: 'used', fingerprint: '', warnings: [], stream: 'holder', version: 2 } },
};
const release = { ...claim, stream: 'holder' };
const append = (stream: string, more: Partial<Append> = {}): Append => ({
  stream,
  expectedVersion: 0,
  events: [{ type: 'LinkTrashed', data: {} }],
  actor: { id: 'test', name: 'test' },
  ...more,
});

it.each<[string, Partial<Append>, unknown]>([
  ['a stale version', { stream: 'holder', expectedVersion: 1 }, ConcurrencyConflict],
  ['a stale version of a further stream', { otherStreams: [append('holder')] }, ConcurrencyConflict],
  ['a stream that has changed', { unchanged: [{ stream: 'holder', version: 1 }] }, ConcurrencyConflict],
  ["another stream's claim", { claims: [claim] }, ClaimTaken],
  ['a claim released by the wrong holder', { claims: [claim], releases: [{ ...claim, stream: 'other' }] }, ClaimTaken],
  ['handing on a claim that is held', { claims: [{ ...claim, stream: 'other' }] }, ConcurrencyConflict],
  ['a scope that is not empty', { unclaimed: [{ scope: 'keys' }] }, ConcurrencyConflict],
  ['a used key, before all else', { claims: [claim], idempotency: state.idempotency.used }, DuplicateRequest],
])('refuses an append for %s, and accepts its neighbour', (_why, more, error) => {
  const neighbour = append('neighbour');
  const { refusals, accepted } = planWrite([append('new', more), neighbour], state);
  expect(refusals.map((refusal) => refusal?.constructor)).toEqual([error, undefined]);
  expect(accepted).toEqual([neighbour]);
});

it('plans only the net change to each claim', () => {
  const brief = { scope: 'keys', name: 'brief' };
  const appends = [
    append('a', { releases: [release], claims: [brief], unclaimed: [{ scope: 'keys' }] }),
    append('b', { releases: [{ ...brief, stream: 'a' }], claims: [claim] }),
  ];
  expect(planWrite(appends, state).claims).toEqual({ added: [], moved: [{ ...claim, stream: 'b' }], removed: [] });
});

it('expects the versions that the appends name, and the claims that they release', () => {
  const appends = [append('holder', { expectedVersion: 2, releases: [release] }), append('new', { claims: [claim] })];
  expect(expectedState(appends)).toEqual({ ...state, idempotency: {} });
});
