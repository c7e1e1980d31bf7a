import type { RuleSettings } from '@waypost/domain';
import { TARGET_FIELD } from './placeholders';
import { patternError } from './regex';

type LintCheck = [mistake: RegExp, hint: string];

const queryHint = 'A pattern sees the path alone. Put parameters in "query".';
const outerSpaces: LintCheck = [/^\s|\s$/, 'Take the space off, or write it as %20.'];
const nonRegexChecks: LintCheck[] = [
  outerSpaces,
  [/^\^|\(\.[*+]\)|\(\[|\$$/, 'For a regular expression, use the syntax "regex".'],
  [/^https?:\/\/|#/, 'A pattern is matched against the path alone.'],
  [/\?/, queryHint],
];

const patternChecks: Record<RuleSettings['syntax'], LintCheck[]> = {
  path: [
    ...nonRegexChecks,
    [/(?<=\/:\w+)[*+]/, 'For the rest of a path, write * in the pattern and :splat in the target.'],
    [/(?<=^|\/)%[a-z_]{3,}%(?=\/|$)/i, 'For WordPress\'s tags, use the syntax "structure".'],
  ],
  structure: [...nonRegexChecks, [/\*/, 'A structure has tags, such as %pagename%. For *, use the syntax "path".']],
  regex: [outerSpaces, [/(?<!\[[^\]]*|\\|\([^)]*)\\\?(?![?*])/, queryHint]],
};

const targetChecks: LintCheck[] = [
  [/(?<!\\)\*/, 'What * took in the pattern is :splat. For the character itself, write \\*.'],
  [/(?<!\\)\$\{|\\\d/, 'Write a capture as $1 or :name.'],
];

/**
 * Rejects a rule that would compile but not do what its author meant. It runs only when a rule is saved, so a new check
 * never disables a stored rule.
 */
export function lintRule({ syntax, pattern, action }: RuleSettings, captures: Iterable<string>): void {
  runChecks('pattern', pattern, patternChecks[syntax]);
  if (!('to' in action)) return;
  const named = [...captures].filter((name) => /^\D/.test(name));
  runChecks(TARGET_FIELD, action.to, [
    ...targetChecks,
    ...named.map((name): LintCheck => [new RegExp(`(?<!\\\\)\\$${name}\\b(?!\\[)`), `Write this capture as :${name}.`]),
  ]);
}

function runChecks(field: string, text: string, checks: LintCheck[]): void {
  for (const [mistake, hint] of checks) {
    const found = mistake.exec(text);
    if (found) throw patternError(field, found.index, `unexpected "${found[0]}"`, hint);
  }
}
