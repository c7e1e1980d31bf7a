import fc from 'fast-check';

/** Set WAYPOST_TEST_SEED to try other cases. A failure prints its seed. */
export const seed = Number(process.env.WAYPOST_TEST_SEED ?? 20_260_101);

const awkward = [
  '/',
  '.',
  '..',
  '-',
  '+',
  '@',
  '%',
  '%2F',
  ' ',
  '?',
  '#',
  '\0',
  '\ud83d',
  '\u200d',
  '\ufe0f',
  '\u0301',
];
const letters = [
  'a',
  'Z',
  '7',
  'ß',
  'ẞ',
  'İ',
  'ı',
  'Σ',
  'ς',
  'ǅ',
  'é',
  'e\u0301',
  'ﬁ',
  '한',
  '\u1112\u1161\u11ab',
  'हिं',
  '٣',
];
const emoji = ['🍋', '❤', '❤️', '👍🏽', '👩‍👩‍👧', '🇩🇪', '#️⃣', '🏴󠁧󠁢󠁳󠁣󠁴󠁿'];

/** Whatever someone might type as a key, usable or not. */
export const typedKey = fc.string({
  unit: fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(...letters, ...emoji) },
    { weight: 2, arbitrary: fc.constantFrom(...awkward) },
    { weight: 2, arbitrary: fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }) },
  ),
  minLength: 1,
  maxLength: 12,
});
