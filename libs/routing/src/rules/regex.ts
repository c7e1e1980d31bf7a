import { DomainError } from '@waypost/domain';
import { RE2JS, RE2JSException, RE2JSSyntaxException } from 're2js';
import { ruleLimits } from './limits';

const hints: [RegExp, string][] = [
  [/^\(\?<?[=!]/, 'RE2 has no look-around. To leave something out, put a rule for it before this one.'],
  [/^\\[1-9k]/, 'RE2 has no back-references.'],
  [/^\*+$/, 'This looks like a glob: in a regex, "anything" is ".*". Or use the syntax "path", where * is a wildcard.'],
  [/^(?:[*+?}]\+|\(\?>)/, 'RE2 has no possessive or atomic forms, and needs none: it never backtracks.'],
];
const literalHint = 'To match a character such as ( ) [ + or ? itself, put a backslash before it.';

/** `offset` counts from 0; people are told a position that counts from 1. */
export function patternError(field: string, offset: number, cause: string, hint: string): DomainError {
  const position = offset + 1;
  return new DomainError('invalid-pattern', `${field}: ${cause} at position ${position}. ${hint}`, {
    field,
    position,
    hint,
  });
}

/** Compiles in RE2's dialect, or throws with the position of the error. "." also matches a decoded line break. */
export function compileRegex(source: string, ignoreCase = false): RE2JS {
  const regex = tryCompile(source, ignoreCase);
  if (regex instanceof RE2JSSyntaxException) {
    const offset = offsetOf(regex, source);
    const quoted = regex.input ?? '';
    const hint = hints.find(
      ([mistake]) => mistake.test(quoted) || (/^\(\?</.test(quoted) && mistake.test(source.slice(offset))),
    );
    throw patternError('pattern', offset, regex.error, hint?.[1] ?? literalHint);
  }
  if (regex instanceof RE2JSException || regex.programSize() > ruleLimits.patternInstructions) {
    throw patternError(
      'pattern',
      0,
      'the pattern is too complex, beginning',
      'Use smaller repeat counts, or several rules.',
    );
  }
  return regex;
}

/** The literal text that every match begins with. */
export function literalPrefix(source: string): string {
  const regex = tryCompile(source.replace(/^\^(?![*+?{])/, ''), false);
  return regex instanceof RE2JS ? (regex.re2() as unknown as { prefix: string }).prefix : '';
}

function tryCompile(source: string, ignoreCase: boolean): RE2JS | RE2JSException {
  const regex = compile(source, RE2JS.DOTALL | (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0));
  if (regex instanceof RE2JS) return regex;
  // Compile again without flags, because RE2 includes them in the text that its errors quote.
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

/**
 * RE2 quotes the offending text but not its position. That text ends where the shortest prefix with the same error
 * ends.
 */
function offsetOf(error: RE2JSSyntaxException, source: string): number {
  if (/missing closing \)|unexpected \)/.test(error.error)) return unpairedBracket(source);
  if (!error.input) return Math.max(0, source.length - 1);
  let [short, long] = [0, source.length];
  while (long - short > 1) {
    const middle = (short + long) >> 1;
    const result = tryCompile(source.slice(0, middle), false);
    if (result instanceof RE2JSSyntaxException && result.message === error.message) long = middle;
    else short = middle;
  }
  return Math.max(0, long - error.input.length);
}

function unpairedBracket(source: string): number {
  const open: number[] = [];
  for (const { 0: token, index } of source.matchAll(/\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|[()]/gs)) {
    if (token === '(') open.push(index);
    else if (token === ')' && open.pop() === undefined) return index;
  }
  return open.at(-1) ?? 0;
}
