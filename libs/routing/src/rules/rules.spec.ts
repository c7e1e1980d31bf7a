import fc from 'fast-check';
import { RE2Set } from 're2js';
import { seed } from '../../../../test/support/arbitraries';
import { refusalOf } from '../../../../test/support/given';
import { finish, outcomeAt, routeOf, tableOf, type TestRule, whereTo } from '../../../../test/support/routing';
import { CompiledRule } from './compiled-rule';
import { ruleLimits } from './limits';
import { lintRule } from './lint';
import { RuleIndex } from './rule-index';

const origin = 'http://site.internal';
const by = (rule: TestRule, target: string) =>
  whereTo({ rules: [rule], domain: rule.action && { origin }, tags: { size: '(s|m|l)' } }, target);
const rewrite = (to: string) => ({ type: 'rewrite', to }) as const;

describe('a regex', () => {
  it.each([
    ['shop/(\\d+)', '/$1', '//shop/12/more/', '/12'],
    ['shop/(\\d+)$', '/$matches[1]', '/shop/12/', '/12'],
    ['shop|cart', '/x', '/my/cart', 'not-found'],
    ['^/shop/$', '/x', '/shop', 'not-found'],
    ['^/shop/(.*)', 'https://example.com$1', '/shop/a/', '/a/'],
    ['(?i)^/old/([^\\?]+)', '/$1', '/OLD/a', '/a'],
    ['$', '/home', '/', '/home'],
    ['a(b)?(c)', '/[$1][$2]$20', '/ac', '/[][c]c0'],
    ['(?P<slug>\\w+)$', '/:slug/%slug%', '/hi', '/hi/hi'],
    ['café/(.+)', '/$1', '/caf%c3%a9/a%2Fb%20%F0%9F%8D%8B', '/a%2Fb%20%F0%9F%8D%8B'],
    ['caf%C3%A9', '/as-sent', '/caf%C3%A9', '/as-sent'],
    ['🍋(.)(.)$', '/$2$1', '/%F0%9F%8D%8B%F0%9F%8D%8A%0A', '/%0A%F0%9F%8D%8A'],
  ])('%s → %s sends %s to %s', async (pattern, to, target, answer) =>
    expect(await by({ syntax: 'regex', pattern, to }, target)).toBe(answer),
  );
});

describe('a path', () => {
  it.each([
    ['/a.b', '/x', '/a.b/', '/x'],
    ['/a.b', '/x', '/aXb', 'not-found'],
    ['/a/', '/x', '/A', 'not-found'],
    ['/', '/x', '/', '/x'],
    ['/gr%C3%B6%C3%9Fe', '/größe 2', '/gr%c3%b6%c3%9fe', '/gr%C3%B6%C3%9Fe%202'],
    ['/docs/:page', '/:page', '/docs/a/b', 'not-found'],
    ['/old/*', '/new/:splat', '/old/a/b/', '/new/a/b/'],
    ['/old/*', '/new/:splat', '/old', '/new/'],
    ['/old/*', '/new/:splat', '/older', 'not-found'],
    ['/*/img/*.png', '/$2/$1', '/a/b/img/c.png', '/c/a/b'],
    ['/app/*', '/?to=:splat#/:splat', '/app/a/b&c', '/?to=a%2Fb%26c#/a/b%26c'],
    ['/a', '/:w:/g/\\:x\\$1\\*#:~:text=hi', '/a', '/:w:/g/:x$1*#:~:text=hi'],
    ['/wiki/Special:Search', '/Help:Search', '/wiki/Special:Search', '/Help:Search'],
    ['/:name', 'mailto::name@example.com', '/a&bcc=b', 'mailto:a%26bcc%3Db@example.com'],
  ])('%s → %s sends %s to %s', async (pattern, to, target, answer) =>
    expect(await by({ pattern, to }, target)).toBe(answer),
  );

  it.each(['/Été', '/Été/*'])('%s can ignore case', async (pattern) => {
    expect(await by({ pattern, to: '/x', ignoreCase: true }, '/%C3%A9T%C3%89')).toBe('/x');
  });
});

describe('a structure', () => {
  const rule: TestRule = { syntax: 'structure', pattern: '/%size%/%category%/%post_id%', to: '/$3/%category%/$1/' };

  it.each([
    [{}, '/m/a/b/7/', '/7/a/b/m/'],
    [{}, '/xl/a/7', 'not-found'],
    [{}, '/m/a/7/feed', 'not-found'],
    [{ suffixes: ['feed', 'page'] }, '/m/a/7/feed/atom', '/7/a/m/feed/atom/'],
    [{ suffixes: ['page'], trailingSlash: 'drop' }, '/m/a/7/page/2/', '/7/a/m/page/2'],
    [{ suffixes: ['embed'], to: '/p?view=%suffix%' }, '/m/a/7/embed', '/p?view=%2Fembed'],
    [{ endpoints: ['amp'], to: '/p/%post_id%?a=1' }, '/m/a/7/amp/1', '/p/7/amp/1?a=1'],
    [{ to: '/%C3%A9%post_id%%20', trailingSlash: 'add' }, '/m/a/7', '/%C3%A97%20/'],
  ] as [object, string, string][])('with %j sends %s to %s', async (more, target, answer) =>
    expect(await by({ ...rule, ...more }, target)).toBe(answer),
  );
});

describe('the query', () => {
  const topic: TestRule = { pattern: '/', query: { cat: ':id', view: 'a b' }, to: '/topics/:id' };

  it.each([
    [topic, '/?view=a+b&cat=7&utm=x', '/topics/7?utm=x'],
    [topic, '/?view=a%20b&cat=x+y%3F?', '/topics/x%20y%3F%3F'],
    [topic, '/?view=other&cat=7', 'not-found'],
    [topic, '/?view=a+b', 'not-found'],
    [{ ...topic, allowQuery: ['cat', 'p'] }, '/?view=a+b&cat=7&utm=x&p=2', '/topics/7?cat=7&p=2'],
    [{ pattern: '/a', to: '/b?own=1#top' }, '/a?own=2&x=%7e', '/b?own=1&x=%7e#top'],
    [{ pattern: '/a', to: '/b', forwardQuery: false }, '/a?x', '/b'],
    [{ pattern: '/a', action: rewrite('index.php?name=a') }, '/a?x', 'origin /index.php?name=a&x'],
  ])('of %j: %s goes to %s', async (rule, target, answer) => expect(await by(rule, target)).toBe(answer));
});

describe('a capture', () => {
  const pieces = [
    '/',
    '\\',
    '.',
    '..',
    '%2e',
    '%2F',
    '%5c',
    '%25',
    '%',
    '%23',
    '%3F',
    '&',
    '=',
    '+',
    '@',
    ':',
    'x',
    '%20',
  ];
  const taken = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 8 });
  const forAll = (check: (text: string) => Promise<void>) =>
    fc.assert(fc.asyncProperty(taken, check), { seed, numRuns: 400 });

  it('is exactly one value in a query', () =>
    forAll(async (text) => {
      const location = await by({ pattern: '/find/*', to: '/s?q=:splat&safe=1' }, `/find/${text}`);
      const decoded = text.replace(/%[\da-f]{2}/gi, decodeURIComponent);
      expect([...new URL(location, origin).searchParams]).toEqual([
        ['q', decoded],
        ['safe', '1'],
      ]);
    }));

  it.each(['/:splat', ':splat', 'https://go.example:splat'])('never chooses the host of %s, nor begins a query', (to) =>
    forAll(async (text) => {
      const { host, search, hash } = new URL(await by({ pattern: '/old/*', to }, `/old/${text}`), 'https://go.example');
      expect([host, search, hash]).toEqual(['go.example', '', '']);
    }),
  );

  it("never leads a rewrite out of the target's folder, from the path or the query", () =>
    forAll(async (text) => {
      const answers = [
        await by({ pattern: '/css/*', action: rewrite('/theme/:splat') }, `/css/${text}`),
        await by(
          { pattern: '/', query: { f: ':file' }, action: rewrite('/theme/.:file') },
          `/?f=${text.replaceAll('&', '')}`,
        ),
      ];
      for (const asked of answers
        .filter((answer) => answer !== 'not-found')
        .map((answer) => answer.slice('origin '.length))) {
        for (const read of [asked, decodeURIComponent(asked).replace(/[?# ]/g, '_')])
          expect(new URL(origin + read).pathname).toMatch(/^\/theme\//);
      }
    }));
});

describe('a rule that would redirect to the address requested', () => {
  it.each([
    ['/*', '/:splat#top', '/a%20b?x=1', '/next'],
    ['/*', 'https://GO.example:443/:splat', '/a', '/next'],
    ['/é', '/é', '/%c3%a9', '/next'],
    ['/a', '/a?v=2', '/a?v=2', '/next'],
    ['/a', '/a?v=2', '/a', '/a?v=2'],
    ['/a', '/a/', '/a', '/a/'],
    ['/a', 'http://go.example/a', '/a', 'http://go.example/a'],
  ])('%s → %s, asked for %s, gives %s', async (pattern, to, target, answer) => {
    expect(
      await whereTo(
        {
          rules: [
            { pattern, to },
            { pattern: '/*', to: '/next', forwardQuery: false },
          ],
        },
        target,
      ),
    ).toBe(answer);
  });
});

describe('what cannot be compiled', () => {
  it.each([
    [{ syntax: 'regex', pattern: 'a/(?!b)' }, 'pattern', 3, /look-around/],
    [{ syntax: 'regex', pattern: 'ab(?<=b)c' }, 'pattern', 3, /look-around/],
    [{ syntax: 'regex', pattern: 'a*|*.html' }, 'pattern', 4, /glob/],
    [{ syntax: 'regex', pattern: 'docs/**' }, 'pattern', 6, /glob/],
    [{ syntax: 'regex', pattern: '(a)\\1' }, 'pattern', 4, /back-references/],
    [{ syntax: 'regex', pattern: '(a)[(]\\((b' }, 'pattern', 9, /backslash/],
    [{ syntax: 'regex', pattern: '(a))' }, 'pattern', 4, /backslash/],
    [{ syntax: 'regex', pattern: '[a]b[c' }, 'pattern', 5, /backslash/],
    [{ syntax: 'regex', pattern: '(abcdefgh){1000}' }, 'pattern', 1, /smaller/],
    [{ syntax: 'structure', pattern: '/%year%/%categroy%' }, 'pattern', 9, /rewrite-tags/],
    [{ pattern: '^/old/(.*)' }, 'pattern', 1, /"regex"/],
    [{ pattern: '/old/(.*)' }, 'pattern', 6, /"regex"/],
    [{ pattern: '/old ' }, 'pattern', 5, /space/],
    [{ pattern: '/%year%/x' }, 'pattern', 2, /"structure"/],
    [{ pattern: '/docs/:path*' }, 'pattern', 12, /:splat/],
    [{ syntax: 'structure', pattern: '/shop/%address%/' }, 'pattern', 7, /rewrite-tags/],
    [{ syntax: 'regex', pattern: '^/index\\.php\\?id=(\\d+)' }, 'pattern', 13, /"query"/],
    [{ pattern: '/old/*', to: '/new/*' }, 'action.to', 6, /:splat/],
    [{ pattern: '/:a', to: '/${1}' }, 'action.to', 2, /\$1/],
    [{ pattern: '/:a', to: '/\\1' }, 'action.to', 2, /\$1/],
    [{ pattern: '/:slug', to: '/$slug' }, 'action.to', 2, /:slug/],
    [{ pattern: '/a', to: '/x/%badge%' }, 'action.to', 4, /captures nothing/],
    [{ pattern: '/shop?id=1' }, 'pattern', 6, /"query"/],
    [{ pattern: '/:a', to: '/x/$2' }, 'action.to', 4, /\$1, :a/],
    [{ pattern: '/a', to: '/:splat' }, 'action.to', 2, /captures nothing/],
    [{ pattern: '/a', to: '/%day%' }, 'action.to', 2, /captures nothing/],
    [{ pattern: '/:a', to: 'https://$1.example.com/' }, 'action.to', 9, /host/],
    [{ pattern: '/:a', to: 'https://:a/' }, 'action.to', 9, /host/],
    [{ pattern: '/a', to: '//example.com' }, 'action.to', 1, /https:/],
    [{ pattern: '/a', to: 'example.com/x' }, 'action.to', 1, /https:/],
    [{ pattern: '/a', to: '/x/../y' }, 'action.to', 4, /in full/],
    [{ pattern: '/a', action: rewrite('http://other.example/') }, 'action.to', 1, /origin/],
  ] as [TestRule, string, number, RegExp][])('%j is refused in %s at position %d', (rule, field, position, hint) => {
    const check = () => {
      const compiled = new CompiledRule(routeOf(rule), new Map());
      lintRule(compiled.settings, compiled.captureNames);
      return compiled.target;
    };
    expect(refusalOf(check)).toMatchObject({
      code: 'invalid-pattern',
      details: { field, position, hint: expect.stringMatching(hint) },
    });
  });
});

describe('the index', () => {
  it('finds just the rules that match when each is tried by itself, in their order', () => {
    const join = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 5 });
    const rule = fc.tuple(
      fc.oneof(
        fc.record({
          syntax: fc.constant('regex'),
          pattern: join('a', 'B/', 'é/', '/', '^', '$', '|', '.*', '(a|b)', 'a?', '/?', '\\b', '(?i)'),
        }),
        fc.record({ syntax: fc.constant('path'), pattern: join('/a', '/B', '/é', '/:x', '*', '/') }),
        fc.record({ syntax: fc.constant('structure'), pattern: join('/a', '/%postname%', '/%pagename%', '/') }),
      ),
      fc.boolean(),
    );
    const path = join('a', 'A', 'b', 'B', '/', '/', '%C3%A9', '%C3%89', '%2F').map((text) => `/${text}`);
    let matched = 0;
    fc.assert(
      fc.property(
        fc.array(rule, { minLength: 30, maxLength: 60 }),
        fc.array(path, { minLength: 30, maxLength: 30 }),
        (drawn, paths) => {
          const table = tableOf({ rules: drawn.map(([written, ignoreCase]) => ({ ...written, ignoreCase })) });
          const all = drawn.flatMap((_, index) => table.rule('default', `rule${index}`) ?? []);
          for (const target of paths.map((text) => ({ path: text, query: '' }))) {
            const found = [...table.rulesOf('default')!.bottom!.matches(target)].map((match) => match.rule.id);
            expect(found).toEqual(all.filter((one) => one.matches(target)).map((one) => one.id));
            matched += found.length;
          }
        },
      ),
      { seed, numRuns: 40 },
    );
    expect(matched).toBeGreaterThan(1000);
  });

  it('tries only the rule that matches, however many there are', () => {
    const shapes = [
      (n: number) => ({ pattern: `/exact/${n}` }),
      (n: number) => ({ syntax: 'regex', pattern: `([a-z]+)/item${n}/(\\d+)$` }) as const,
    ];
    const table = tableOf({ rules: Array.from({ length: 2000 }, (_, n) => shapes[n % 2]!(n)) });
    const tried = jest.spyOn(CompiledRule.prototype, 'match');
    const found = ['/exact/1998', '/shop/item1999/5'].flatMap((path) => [
      ...table.rulesOf('default')!.bottom!.matches({ path, query: '' }),
    ]);
    expect([found.map(({ rule }) => rule.id), tried.mock.calls.length]).toEqual([['rule1998', 'rule1999'], 2]);
    tried.mockRestore();
  });

  it('tries few of the rules that differ only in a parameter', () => {
    const table = tableOf({
      rules: Array.from({ length: 2000 }, (_, n) => ({ pattern: '/', query: { option: 'post', id: `${n}` } })),
    });
    const tried = jest.spyOn(CompiledRule.prototype, 'match');
    const found = ['', 'id=1&id=1999&option=p%6Fst'].flatMap((query) => [
      ...table.rulesOf('default')!.bottom!.matches({ path: '/', query }),
    ]);
    expect([found.map(({ rule }) => rule.id), tried.mock.calls.length]).toEqual([['rule1', 'rule1999'], 3]);
    tried.mockRestore();
  });

  it('answers from the earlier set until a change is compiled whole, and compiles only what changed', () => {
    const table = tableOf({ rules: [{ pattern: '/a/*' }, { pattern: '/b/*' }] });
    const [before, untouched] = [table.rulesOf('default'), table.rule('default', 'rule1')];
    table.setRule('rule0', routeOf({ pattern: '/c/*' }));
    const steps = table.compile();
    steps.next();
    expect(table.rulesOf('default')).toBe(before);
    finish(steps);
    expect([...table.rulesOf('default')!.bottom!.matches({ path: '/c', query: '' })]).toHaveLength(1);
    expect(table.rule('default', 'rule1')).toBe(untouched);
  });
});

describe('a domain with an origin', () => {
  const site = { links: { promo: {} }, domain: { origin, siteFirst: true, homeUrl: 'https://example.com/' } } as const;

  it('passes on what nothing answers, the home page and robots.txt too', async () => {
    for (const path of ['/', '/robots.txt', '//a/?b']) expect(await whereTo(site, path)).toBe(`origin ${path}`);
  });

  it('asks the site first, even when links cannot be looked up', async () => {
    expect(await outcomeAt(site, '/promo')).toMatchObject({ kind: 'origin', otherwise: { kind: 'redirect' } });
    const source = { link: () => Promise.reject(new Error('away')) };
    expect(await outcomeAt({ ...site, source }, '/about')).toMatchObject({
      kind: 'origin',
      otherwise: { kind: 'unavailable' },
    });
  });

  it('stays inside an origin that is a folder', async () => {
    expect(await whereTo({ domain: { origin: `${origin}/blog` } }, '/%2e%2e/admin')).toBe('not-found');
  });
});

const { noMatchCache, noMatchCachePerRegex, noMatchCacheOverhead } = ruleLimits;

it.each([
  [2, 2 * noMatchCachePerRegex],
  [noMatchCache / noMatchCachePerRegex + 1, noMatchCache],
])('with %d regexes, caches %d characters of paths that match none', (regexes, capacity) => {
  const route = (n: number) => routeOf({ syntax: 'regex', pattern: `^/[ab]/r${n}/.` }, n);
  const rules = Array.from({ length: regexes }, (_, n) => new CompiledRule(route(n), new Map()));
  const runsRegexesAgainAfter = (characters: number) => {
    const index = finish(RuleIndex.of(rules));
    const filler = '/'.padEnd(characters - '/a'.length - 2 * noMatchCacheOverhead, 'x');
    for (const path of ['/a', filler]) index.matches({ path, query: '' });
    const match = jest.spyOn(RE2Set.prototype, 'match');
    index.matches({ path: '/a', query: '' });
    const runs = match.mock.calls.length;
    match.mockRestore();
    return runs > 0;
  };
  expect([runsRegexesAgainAfter(capacity), runsRegexesAgainAfter(capacity + 1)]).toEqual([false, true]);
});
