import type { CompiledRule } from '@waypost/routing';
import RandExp from 'randexp';

const samplesPerRule = 12;
const maxSampleLength = 500;
/** An unanchored regex also matches whatever follows. */
const endings = ['', '/', '', 'Z-9', '', '/x.y/2'];

/** The generator would misread these parts of RE2's dialect, even as huge repeats. */
const unknownToGenerator = /\\[QpPAzC]|\\x\{|\[:|\{\d{5}|,\d{5}/;

/** Varied requests that a rule matches. The generator is seeded, so they are the same each time. */
export function samplesOf(rule: CompiledRule): string[] {
  const { pattern, settings } = rule;
  const paths =
    pattern.kind === 'exact'
      ? [pattern.path, `${pattern.path}/`]
      : generate(pattern.source, pattern.input === 'trimmed');
  const caseVariants = paths.flatMap((path) => (settings.ignoreCase ? [path, path.toUpperCase()] : path));
  const query = (sample: number): string =>
    new URLSearchParams(
      Object.entries(settings.query).map(([name, value]): [string, string] => [
        name,
        value.startsWith(':') ? `v${sample}` : value,
      ]),
    ).toString();
  return caseVariants
    .filter((path) => path.startsWith('/') && path.length <= maxSampleLength && path.isWellFormed())
    .map((path, sample) => `${path.replace(/[^\w/.~-]/gu, encodeURIComponent)}?${query(sample)}`.replace(/\?$/, ''));
}

function generate(source: string, trimmed: boolean): string[] {
  // Nested repeats multiply, so the samples of such a pattern could be huge.
  const repeats = source.match(/[*+]|\{\d/g)?.length ?? 0;
  const nested = source.match(/\)[*+{]/g)?.length ?? 0;
  if (nested > 4 || repeats > 100 || unknownToGenerator.test(source)) return [];
  try {
    const generator = new RandExp(source.replace(/\(\?P?<\w+>/g, '(').replace(/\(\?[imsU]+\)/g, ''));
    generator.max = 4;
    // Limit wildcards to the characters that real paths contain: letters, digits and -./_~
    for (const range of [' ,', ':@', '[^', '``', '{}'])
      generator.defaultRange.subtract(range.charCodeAt(0), range.charCodeAt(1));
    let state = 1;
    generator.randInt = (low, high) => low + ((state = (state * 48_271) % 2_147_483_647) % (high - low + 1));
    return Array.from(
      { length: samplesPerRule },
      (_, sample) => `${trimmed ? '/' : ''}${generator.gen()}${endings[sample % endings.length] ?? ''}`,
    );
  } catch {
    // The pattern uses a part of RE2's dialect that the generator does not know.
    return [];
  }
}
