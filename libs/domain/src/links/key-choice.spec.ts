import { batchesByKey, chooseKey } from './key-choice';

const choose = (typed: string | undefined, keyFallback: boolean) => chooseKey(typed, keyFallback, () => 'random');

it('takes a usable key as it was typed, without a warning', () => {
  expect(choose('Sale', true)).toEqual({ key: 'Sale', warnings: [] });
  expect(choose(undefined, false)).toEqual({ key: undefined, warnings: [] });
});

it('refuses an unusable key, unless keyFallback lets it be repaired or generated', () => {
  expect(() => choose('a b', false)).toThrow('Try "a_b"');
  expect(choose('a b', true)).toEqual({ key: 'a_b', warnings: [expect.stringContaining('became "a_b"')] });
  expect(choose('//', true)).toEqual({ key: undefined, warnings: [expect.stringContaining('generated')] });
});

it('stores rows that compete for a key in their order, and generated keys last', () => {
  expect(batchesByKey([null, 'a', 'b c', 'A', '/', 'b_c', 'a'], (key) => key)).toEqual([
    ['a', 'b c'],
    ['A', 'b_c'],
    ['a'],
    [null, '/'],
  ]);
});
