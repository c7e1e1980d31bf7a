import type { RuleSettings } from '@waypost/domain';
import { TARGET_FIELD } from './placeholders';
import { patternRefusal } from './regex';

type Slip = [shape: RegExp, hint: string];

const inQuery = 'A pattern sees the path alone. Put parameters in "query".';
const spaces: Slip = [/^\s|\s$/, 'Take the space off, or write it as %20.'];
const inPlainPatterns: Slip[] = [
  spaces,
  [/^\^|\(\.[*+]\)|\(\[|\$$/, 'For a regular expression, use the syntax "regex".'],
  [/^https?:\/\/|#/, 'A pattern is matched against the path alone.'],
  [/\?/, inQuery],
];

const inPatterns: Record<RuleSettings['syntax'], Slip[]> = {
  path: [
    ...inPlainPatterns,
    [/(?<=\/:\w+)[*+]/, 'For the rest of a path, write * in the pattern and :splat in the target.'],
    [/(?<=^|\/)%[a-z_]{3,}%(?=\/|$)/i, 'For WordPress\'s tags, use the syntax "structure".'],
  ],
  structure: [...inPlainPatterns, [/\*/, 'A structure has tags, such as %pagename%. For *, use the syntax "path".']],
  regex: [spaces, [/(?<!\[[^\]]*|\\|\([^)]*)\\\?(?![?*])/, inQuery]],
};

const inTargets: Slip[] = [
  [/(?<!\\)\*/, 'What * took in the pattern is :splat. For the character itself, write \\*.'],
  [/(?<!\\)\$\{|\\\d/, 'Write a capture as $1 or :name.'],
];

/**
 * Refuses what would compile, but not do what its writer meant. It is asked only of a rule that is being written, so a
 * new entry here never stops a stored rule.
 */
export function lintRule({ syntax, pattern, action }: RuleSettings, captures: Iterable<string>): void {
  refuseFirst('pattern', pattern, inPatterns[syntax]);
  if (!('to' in action)) return;
  const named = [...captures].filter((name) => /^\D/.test(name));
  refuseFirst(TARGET_FIELD, action.to, [
    ...inTargets,
    ...named.map((name): Slip => [new RegExp(`(?<!\\\\)\\$${name}\\b(?!\\[)`), `Write this capture as :${name}.`]),
  ]);
}

function refuseFirst(field: string, text: string, slips: Slip[]): void {
  for (const [shape, hint] of slips) {
    const found = shape.exec(text);
    if (found) throw patternRefusal(field, found.index, `unexpected "${found[0]}"`, hint);
  }
}
