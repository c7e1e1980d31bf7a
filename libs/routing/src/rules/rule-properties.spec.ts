import { defaultRuleSettings, DomainError } from '@waypost/domain';
import fc from 'fast-check';
import { seed } from '../../../../test/support/arbitraries';
import { outcomeAt, routeOf, type TestRule, whereTo } from '../../../../test/support/routing';
import { CompiledRule } from './compiled-rule';
import { lintRule } from './lint';
import { compileRegex } from './regex';

/** The pieces are given in one text, with a space between them. */
const madeOf = (pieces: string, maxLength = 7) => fc.string({ unit: fc.constantFrom(...pieces.split(' ')), maxLength });
const sentText = madeOf('a / // \\ . .. % %2F %5C %23 %3F %26 %0D%0A %00 %ff %C3%A9 & = ; @ : " < evil.example');

/** Returns the DomainError, if there is one. Any other error fails the test. */
function refusalOf(rule: TestRule): DomainError | undefined {
  try {
    const compiled = new CompiledRule(routeOf(rule), new Map());
    if (compiled.target) lintRule({ ...defaultRuleSettings, ...compiled.settings }, compiled.captureNames);
    return undefined;
  } catch (error) {
    if (error instanceof DomainError) return error;
    throw error;
  }
}

it('either rejects a pattern with a position inside it, or can match any path against it', async () => {
  const syntax = fc.constantFrom('regex', 'path', 'structure');
  const pattern = madeOf(
    '/ a é 🍋 ( ) (?: (?P<x> (?i) (?= [ ] [^/] { } {2} {999} * + ? . | ^ $ \\ \\Q \\E \\1 \\pL % %2F %year% :x',
  );
  const seen = { refused: 0, taken: 0 };
  const property = fc.asyncProperty(
    syntax,
    pattern,
    fc.boolean(),
    sentText,
    async (syntax, pattern, ignoreCase, path) => {
      const rule = { syntax, pattern, ignoreCase, to: '/hit/' };
      const refusal = refusalOf(rule);
      seen[refusal ? 'refused' : 'taken']++;
      if (refusal) expect(refusal.details.position).toBeLessThanOrEqual(pattern.length);
      else expect(await whereTo({ rules: [rule] }, `/${path}`)).toMatch(/^(\/hit\/|not-found)$/);
    },
  );
  await fc.assert(property, { seed, numRuns: 1500 });
  expect(Math.min(seen.refused, seen.taken)).toBeGreaterThan(300);
});

it('lets no capture choose the host, add a parameter or break the header, in any target that is accepted', async () => {
  const start = fc.constantFrom(
    '/',
    '',
    'https://example.com',
    'https://example.com/',
    'https://',
    'mailto:',
    'app://x',
  );
  const target = fc
    .tuple(start, madeOf('$1 $1 :q :q $matches[1] / a . @ : :8 ?a= &b= # \\ % é [ ]'))
    .map((parts) => parts.join(''));
  const shapeOf = (location: string) => {
    const { protocol, username, host, search } = new URL(location, 'https://go.example');
    return [protocol, username, host, search.split('&').length, search === '', location.split('#').length];
  };
  let compared = 0;
  const property = fc.asyncProperty(target, sentText, async (to, text) => {
    const rule: TestRule = { syntax: 'regex', pattern: '^/old/(.*)', query: { q: ':q' }, forwardQuery: false, to };
    if (refusalOf(rule)) return;
    const visit = (taken: string) => outcomeAt({ rules: [rule] }, `/old/${taken}?q=${taken.replaceAll('&', '')}`);
    const [plain, hostile] = [await visit('x'), await visit(text)];
    // An origin that is no URL is refused when the rule is stored.
    if (plain.kind !== 'redirect' || hostile.kind !== 'redirect' || !URL.canParse(plain.location, 'https://go.example'))
      return;
    compared++;
    expect(hostile.location).toMatch(/^[!-~]+$/);
    expect(shapeOf(hostile.location)).toEqual(shapeOf(plain.location));
  });
  await fc.assert(property, { seed, numRuns: 2000 });
  expect(compared).toBeGreaterThan(500);
});

it.each(['^/old/(.*)()$', '^/old/(.)(.*)$', '^/old/(.*)(.)$', '^/old/(.*?)(\\d*)$', '^/old/(.{1,2})(.*)$'])(
  'never encodes twice what %s captures, in a path, a query or a fragment',
  async (pattern) => {
    const text = fc.string({
      unit: fc.constantFrom('a', '7', 'é', '🍋', ' ', '%', '%41', '&', '#', '+'),
      minLength: 1,
    });
    const property = fc.asyncProperty(text, async (typed) => {
      const rules: TestRule[] = [{ syntax: 'regex', pattern, to: '/n/$1$2?q=$1$2#$1$2' }];
      const { pathname, searchParams, hash } = new URL(
        await whereTo({ rules }, `/old/${encodeURIComponent(typed)}`),
        'https://x',
      );
      const read = [decodeURIComponent(pathname.slice(3)), searchParams.get('q'), decodeURIComponent(hash.slice(1))];
      expect(read).toEqual([typed, typed, typed]);
    });
    await fc.assert(property, { seed, numRuns: 100 });
  },
);

it('takes a pattern of 5,000 instructions, and none of 5,001', () => {
  const ofSize = (size: number) => `${'a{1000}'.repeat(4)}b{${size - 4002}}`;
  expect(compileRegex(ofSize(5000)).programSize()).toBe(5000);
  expect(() => compileRegex(ofSize(5001))).toThrow(/too complex/);
});

it.each([
  [10, '/hit'],
  [11, 'not-found'],
])('looks at ten values of a parameter: as number %i, the wanted one gives %s', async (place, answer) => {
  const rules = [{ pattern: '/a', query: { v: 'yes' }, to: '/hit' }];
  expect(await whereTo({ rules }, `/a?${'v=no&'.repeat(place - 1)}v=yes`)).toBe(answer);
});
