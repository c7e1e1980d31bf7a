import { DomainError } from '@waypost/domain';
import { RE2JS, RE2JSException, RE2JSSyntaxException } from 're2js';

/** Matching is linear in the path, but also in this. */
const largestProgram = 5000;

const hints: [RegExp, string][] = [
  [/^\(\?<?[=!]/, 'RE2 has no look-around. To leave something out, put a rule for it before this one.'],
  [/^\\[1-9k]/, 'RE2 has no back-references.'],
  [/^\*+$/, 'This looks like a glob: in a regex, "anything" is ".*". Or use the syntax "path", where * is a wildcard.'],
  [/^(?:[*+?}]\+|\(\?>)/, 'RE2 has no possessive or atomic forms, and needs none: it never backtracks.'],
];
const literalHint = 'To match a character such as ( ) [ + or ? itself, put a backslash before it.';

/** `offset` counts from 0; people are told a position that counts from 1. */
export function patternRefusal(field: string, offset: number, cause: string, hint: string): DomainError {
  const position = offset + 1;
  return new DomainError('invalid-pattern', `${field}: ${cause} at position ${position}. ${hint}`, {
    field,
    position,
    hint,
  });
}

/** Compiles in RE2's dialect, or refuses with the place of the fault. "." matches a decoded line break too. */
export function compileRegex(source: string, ignoreCase = false): RE2JS {
  const regex = attempt(source, ignoreCase);
  if (regex instanceof RE2JSSyntaxException) {
    const offset = offsetOf(regex, source);
    const culprit = regex.input ?? '';
    const hint = hints.find(
      ([shape]) => shape.test(culprit) || (/^\(\?</.test(culprit) && shape.test(source.slice(offset))),
    );
    throw patternRefusal('pattern', offset, regex.error, hint?.[1] ?? literalHint);
  }
  if (regex instanceof RE2JSException || regex.programSize() > largestProgram) {
    throw patternRefusal(
      'pattern',
      0,
      'the pattern is too complex, beginning',
      'Use smaller repeat counts, or several rules.',
    );
  }
  return regex;
}

/** The text that every match begins with, when case is ignored or not. */
export function literalPrefix(source: string): string {
  const regex = attempt(source.replace(/^\^(?![*+?{])/, ''), false);
  return regex instanceof RE2JS ? (regex.re2() as unknown as { prefix: string }).prefix : '';
}

function attempt(source: string, ignoreCase: boolean): RE2JS | RE2JSException {
  const regex = compile(source, RE2JS.DOTALL | (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0));
  if (regex instanceof RE2JS) return regex;
  // Again without flags, which RE2 puts into the text that its errors quote.
  const plain = compile(source, 0);
  return plain instanceof RE2JS ? regex : plain;
}

function compile(source: string, flags: number): RE2JS | RE2JSException {
  try {
    return RE2JS.compile(source, flags);
  } catch (error) {
    if (error instanceof RE2JSException) return error;
    throw error;
  }
}

/** RE2 quotes the text at fault but not its place, which is where the shortest prefix with the same fault ends. */
function offsetOf(fault: RE2JSSyntaxException, source: string): number {
  if (/missing closing \)|unexpected \)/.test(fault.error)) return unpairedBracket(source);
  if (!fault.input) return Math.max(0, source.length - 1);
  let [short, long] = [0, source.length];
  while (long - short > 1) {
    const middle = (short + long) >> 1;
    const result = attempt(source.slice(0, middle), false);
    if (result instanceof RE2JSSyntaxException && result.message === fault.message) long = middle;
    else short = middle;
  }
  return Math.max(0, long - fault.input.length);
}

function unpairedBracket(source: string): number {
  const open: number[] = [];
  for (const { 0: token, index } of source.matchAll(/\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|[()]/gs)) {
    if (token === '(') open.push(index);
    else if (token === ')' && open.pop() === undefined) return index;
  }
  return open.at(-1) ?? 0;
}
