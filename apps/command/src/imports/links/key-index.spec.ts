import { limits } from '@waypost/domain';
import { KeyCensus } from './key-census';

function censusOf(keys: string[]): KeyCensus {
  const census = new KeyCensus();
  for (const key of keys) census.add('default', key);
  census.close();
  return census;
}

it('takes only different spellings of one key on one domain for twins', () => {
  const census = censusOf([
    'aB',
    'Ab',
    'same',
    'same',
    'é',
    'e\u0301',
    ...Array.from({ length: 3000 }, (_, n) => `k${n}`),
  ]);
  expect(['ab', 'same', 'é', 'k7'].map((key) => census.hasTwins('default', key))).toEqual([true, false, false, false]);
  expect(['aB', 'ab'].map((key) => census.hasSpelling('default', key))).toEqual([true, false]);
  expect([census.has('default', 'K2999'), census.has('other.example', 'k2999')]).toEqual([true, false]);
});

it('lets a key with too many spellings conflict as it would outside an import', () => {
  const spelling = (bits: number) => bits.toString(2).padStart(11, '0').replaceAll('0', 'a').replaceAll('1', 'A');
  const twinned = (count: number) =>
    censusOf(Array.from({ length: count }, (_, bits) => spelling(bits))).hasTwins('default', spelling(0));
  expect([twinned(limits.twins), twinned(limits.twins + 1)]).toEqual([true, false]);
});
