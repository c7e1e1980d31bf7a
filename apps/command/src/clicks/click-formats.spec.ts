import { safeCsvLines } from './click-formats';

it.each([
  ['plain-text', 'plain-text'],
  ['=1+1', "'=1+1"],
  [' @SUM(A1)', "' @SUM(A1)"],
  [' a\tb ', ' a\tb '],
  ['a\nb', '"a\nb"'],
  ['-2', "'-2"],
  ['a;=1+1', `"a;'=1+1"`],
  ['say "a,b"', '"say ""a,b"""'],
])('writes %s as %s', (value, cell) => {
  expect(safeCsvLines([[value, '']])).toBe(`${cell},\r\n`);
});
