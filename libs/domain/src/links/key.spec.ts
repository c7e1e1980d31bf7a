import fc from 'fast-check';
import { seed, typedKey } from '../../../../test/support/arbitraries';
import { refusalOf } from '../../../../test/support/given';
import { checkKey, foldKey, keyWithSuffix, repairKey } from './key';

const check = (key: string) => checkKey(key, () => 'made-up');

it.each([
  'a',
  '007',
  'A-b_c.d~e+f@g',
  'docs/v1.2',
  '...',
  '-',
  'a/-/b',
  'ตลาด',
  'हिंदी',
  '٣٤',
  '👩‍👩‍👧',
  '🇩🇪',
  '#️⃣',
  '❤',
  '🍋'.repeat(200),
])('accepts %s as typed', (key) => expect(check(key)).toBe(key));

it.each([
  ['', 'made-up', /empty/],
  ['my key?', 'my_key_', /cannot hold " "/],
  ['50%', '50_', /cannot hold "%"/],
  ['#1', '_1', /cannot hold "#"/],
  ['a\0', 'a_', /cannot hold "\\u0000"/],
  ['a\ud83d', 'a_', /cannot hold "\\ud83d"/],
  ['a\u200db', 'a_b', /cannot hold/],
  ['/a//b/', 'a/b', /between two segments/],
  ['a/../b', 'a/__/b', /no segment/],
  ['.', '_', /no segment/],
  ['-/healthz', '_/healthz', /keeps for itself/],
  ['x'.repeat(201), 'x'.repeat(200), /at most 200/],
])('refuses %j and suggests a usable key', (key, suggestion, cause) => {
  expect(refusalOf(() => check(key))).toMatchObject({
    code: 'invalid-key',
    message: expect.stringMatching(cause),
    details: { suggestion },
  });
});

it.each([
  ['Sale', 'sALE'],
  ['é', 'E\u0301'],
  ['grüße', 'GRÜSSE'],
  ['ΟΔΟΣ', 'οδος'],
  ['❤\ufe0f', '❤'],
])('takes %s and %s for the same key', (a, b) => expect(foldKey(a)).toBe(foldKey(b)));

it('keeps letters with and without an accent apart', () => expect(foldKey('é')).not.toBe(foldKey('e')));

it('repairs any text into a key that needs no more repair, with or without a suffix', () => {
  const long = fc.tuple(fc.integer({ min: 0, max: 200 }), typedKey).map(([length, end]) => 'x'.repeat(length) + end);
  fc.assert(
    fc.property(fc.oneof(typedKey, long), (typed) => {
      for (const key of [repairKey(typed), keyWithSuffix(typed, '12')]) expect(repairKey(key)).toBe(key);
    }),
    { seed, numRuns: 3000 },
  );
});

it('folds every spelling of a key to the same form', () => {
  fc.assert(
    fc.property(typedKey.map(repairKey), (key) => {
      for (const other of [key.normalize('NFD'), key.normalize('NFC'), key.toLowerCase(), foldKey(key)]) {
        expect(foldKey(other)).toBe(foldKey(key));
      }
    }),
    { seed, numRuns: 3000 },
  );
});
