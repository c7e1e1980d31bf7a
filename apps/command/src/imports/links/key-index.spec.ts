import { limits } from '@waypost/domain';
import { KeyIndex } from './key-index';

function indexOf(keys: string[]): KeyIndex {
  const index = new KeyIndex();
  for (const key of keys) index.add('default', key);
  index.seal();
  return index;
}

it('treats only different spellings of one key on one domain as case variants', () => {
  const index = indexOf([
    'aB',
    'Ab',
    'same',
    'same',
    'é',
    'e\u0301',
    ...Array.from({ length: 3000 }, (_, n) => `k${n}`),
  ]);
  expect(['ab', 'same', 'é', 'k7'].map((key) => index.hasCaseVariants('default', key))).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect(['aB', 'ab'].map((key) => index.hasSpelling('default', key))).toEqual([true, false]);
  expect([index.has('default', 'K2999'), index.has('other.example', 'k2999')]).toEqual([true, false]);
});

it('lets a key with too many spellings conflict as it would outside an import', () => {
  const spelling = (bits: number) => bits.toString(2).padStart(11, '0').replaceAll('0', 'a').replaceAll('1', 'A');
  const areVariants = (count: number) =>
    indexOf(Array.from({ length: count }, (_, bits) => spelling(bits))).hasCaseVariants('default', spelling(0));
  expect([areVariants(limits.caseVariants), areVariants(limits.caseVariants + 1)]).toEqual([true, false]);
});
