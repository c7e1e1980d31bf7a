import { preview } from '../support/agents';
import type { Client } from '../support/client';
import { eventually, times } from '../support/eventually';
import { outcomeOf } from '../support/outcomes';
import { useWorkerPlatform } from '../support/shared-platform';
import { newSite } from '../support/sites';

let client: Client;
useWorkerPlatform((platform) => ({ client } = platform));

const url = 'https://example.com/page';
const pathOf = (rule: any) => `/v1/rules/${rule.id}`;
const analyze = (body: object) => client.expect(200, 'POST', '/v1/rules/test', body);
const listOf = async (host: string) => (await client.get(`/v1/rules?domain=${host}`)).items;

describe('a rule', () => {
  it('is changed, disabled, deleted and reverted, and visitors follow each step', async () => {
    const site = await newSite(client);
    const path = pathOf(await site.rule('/a', '/first'));
    await site.expectVisit('/a', 301, '/first');
    await client.expect(
      200,
      'PATCH',
      path,
      { action: { type: 'redirect', to: '/second', status: 307 } },
      { 'if-match': '"1"' },
    );
    await client.expect(412, 'PATCH', path, { disabled: true }, { 'if-match': '"1"' });
    await site.expectVisit('/a', 307, '/second');
    await client.expect(200, 'PATCH', path, { disabled: true });
    await site.expectVisit('/a', 404);
    await client.expect(409, 'DELETE', `/v1/domains/${site.host}`);
    await client.expect(204, 'DELETE', path);
    await client.expect(404, 'GET', path);
    expect(await listOf(site.host)).toEqual([]);

    await client.expect(200, 'POST', `${path}/revert`, { version: 1 });
    await site.expectVisit('/a', 301, '/first');
    expect(await listOf(site.host)).toMatchObject([{ pattern: '/a', version: 6 }]);
    const types = (await client.get(`${path}/history`)).items.map((event: any) => event.type.slice(4));
    expect(types).toEqual(['Created', 'Changed', 'Changed', 'Deleted', 'Changed', 'Restored']);
  });

  it('is tried oldest first until it is moved, and a later one still comes last', async () => {
    const site = await newSite(client);
    const rules: any[] = [];
    for (const name of 'abc') rules.push(await site.rule('/x', `/${name}`));
    const expectOrder = async (order: string) => {
      const page = await client.get(`/v1/rules?domain=${site.host}&limit=2`);
      const rest = await client.get(`/v1/rules?domain=${site.host}&cursor=${page.next}`);
      expect([...page.items, ...rest.items].map((rule) => rule.action.to[1]).join('')).toBe(order);
      await site.expectVisit('/x', 301, `/${order[0]}`);
    };
    const move = (index: number, place: object, status = 200) =>
      client.expect(status, 'POST', `${pathOf(rules[index])}/move`, place);

    await expectOrder('abc');
    await move(2, { to: 'first' });
    await move(0, { after: rules[1].id });
    await expectOrder('cba');
    await move(2, { before: rules[0].id });
    await site.rule('/x', '/d');
    await expectOrder('bcad');
    const top = await site.rule('/x', '/t', { position: 'top' });
    await expectOrder('tbcad');
    expect((await move(0, { before: top.id }, 422)).field).toBe('before');
  });

  it('is refused if it could not work, and nothing is stored', async () => {
    const site = await newSite(client);
    const refused = (...rule: [string, string | object, object?]) => site.rule(rule[0], rule[1], rule[2], 422);
    expect(await refused('a(?=b)', '/', { syntax: 'regex' })).toMatchObject({
      code: 'invalid-pattern',
      position: 2,
      detail: expect.stringMatching(/position 2.*look-around/),
    });
    expect(await refused('/a', 'javascript:alert(1)')).toMatchObject({ code: 'invalid-url', field: 'action.to' });
    expect(await refused('/a', 'https://exa mple.com/')).toMatchObject({ code: 'invalid-url' });
    expect((await refused('/a', { type: 'rewrite', to: '/b' })).detail).toMatch(/has none/);
    expect((await refused('/a', { type: 'page', pageId: 'none' })).field).toBe('action.pageId');
    expect((await refused('/a', '/b', { suffixes: ['feed'] })).field).toBe('suffixes');
    expect((await refused('/a\0', '/b')).field).toBe('pattern');
    const kept = await site.rule('/:name', '/:name/x');
    expect((await client.expect(422, 'PATCH', pathOf(kept), { pattern: '/plain' })).field).toBe('action.to');
    expect(await listOf(site.host)).toMatchObject([{ id: kept.id, version: 1 }]);
  });

  it('follows a change of its tag, which cannot be deleted from under it', async () => {
    const site = await newSite(client);
    await client.expect(201, 'POST', '/v1/rewrite-tags', { name: '%code%', pattern: '[a-z]+' });
    const rule = await site.rule('/%code%', '/to/%code%', { syntax: 'structure' });
    await site.expectVisit('/abc', 301, '/to/abc');
    await client.expect(200, 'PATCH', '/v1/rewrite-tags/code', { pattern: '[0-9]+' });
    await site.expectVisit('/abc', 404);
    await site.expectVisit('/12', 301, '/to/12');
    for (const pattern of ['(', '^a', '(?P<x>a)'])
      await client.expect(422, 'PATCH', '/v1/rewrite-tags/code', { pattern });
    await client.expect(409, 'POST', '/v1/rewrite-tags', { name: 'year', pattern: 'x' });
    await client.expect(409, 'DELETE', '/v1/rewrite-tags/code');
    await client.expect(204, 'DELETE', pathOf(rule));
    await client.expect(204, 'DELETE', '/v1/rewrite-tags/code');
  });

  it('is never stored while the page or tag that it needs is being deleted', async () => {
    const site = await newSite(client);
    await times(8, async (n) => {
      const page = await client.expect(201, 'POST', '/v1/pages', { title: 'T', markdown: '' });
      await client.expect(201, 'POST', '/v1/rewrite-tags', { name: `race${n}`, pattern: 'x' });
      const rule = {
        domain: site.host,
        syntax: 'structure',
        pattern: `/%race${n}%`,
        action: { type: 'page', pageId: page.id },
      };
      const needed = n % 2 ? `/v1/pages/${page.id}` : `/v1/rewrite-tags/race${n}`;
      const [made, deleted] = await Promise.all([client.api('POST', '/v1/rules', rule), client.api('DELETE', needed)]);
      expect(['stored 409', '422 stored']).toContain(`${outcomeOf(made)} ${outcomeOf(deleted)}`);
    });
  });

  it('is outside the scope of a key for another domain, and so is the page it serves', async () => {
    const [mine, other] = [await newSite(client), await newSite(client)];
    const page = await client.expect(201, 'POST', '/v1/pages', { title: 'T', markdown: '' });
    const rule = await other.rule('/a', { type: 'page', pageId: page.id });
    await other.link({ key: 'private', url });
    await mine.rule('/a', `http://${other.host}/private`);
    const limited = client.as(
      (await client.expect(201, 'POST', '/v1/api-keys', { name: 'k', role: 'editor', domains: [mine.host] })).secret,
    );
    await limited.expect(403, 'GET', `${pathOf(rule)}/history`);
    await limited.expect(403, 'DELETE', pathOf(rule));
    await limited.expect(403, 'PATCH', `/v1/pages/${page.id}`, { title: 'U' });
    await limited.expect(403, 'POST', '/v1/rules/test', { url: `http://${other.host}/a` });
    await limited.expect(403, 'POST', '/v1/rewrite-tags', { name: 'mine', pattern: 'a' });
    expect((await limited.expect(200, 'POST', '/v1/rules/test', { url: `http://${mine.host}/a` })).chain).toEqual([]);
    expect((await limited.get('/v1/rules')).items).toMatchObject([{ domain: mine.host, warnings: [] }]);
  });
});

describe('a page', () => {
  it("keeps its author's HTML and a visitor's captures as text, and follows edits", async () => {
    const site = await newSite(client);
    const markdown = '<script>x</script> [a](javascript:x) {{1}} {{other}}';
    const page = await client.expect(201, 'POST', '/v1/pages', { title: '<{{name}}>', markdown });
    const rule = await site.rule('/hi/:name', { type: 'page', pageId: page.id });
    const { text } = await site.expectVisit(`/hi/${encodeURIComponent('"<i>*$&*{{1}}')}`, 200);
    const name = '&quot;&lt;i&gt;*$&amp;*{{1}}';
    expect(text).toContain(`<title>&lt;${name}&gt;</title>`);
    expect(text).toContain(`<p>&lt;script&gt;x&lt;/script&gt; [a](javascript:x) ${name} {{other}}</p>`);

    await client.expect(200, 'PATCH', `/v1/pages/${page.id}`, { markdown: 'Edited' });
    await eventually(async () => expect((await site.visit('/hi/x')).text).toContain('<p>Edited</p>'));
    expect((await client.get('/v1/pages?limit=1000')).items.at(-1)).toMatchObject({ id: page.id, markdown: 'Edited' });
    await client.expect(409, 'DELETE', `/v1/pages/${page.id}`);
    await client.expect(204, 'DELETE', pathOf(rule));
    await client.expect(204, 'DELETE', `/v1/pages/${page.id}`);
  });

  it("of Waypost's own uses the domain's layout, which may be a whole document", async () => {
    const site = await newSite(client, {
      layout: { header: '<!DOCTYPE html><title>{{title}} | Us</title>', footer: '<p>End' },
    });
    await site.link({ key: 'locked', url, password: 'secret' });
    await site.link({ key: 'off', url, disabled: true });
    for (const [path, status] of [
      ['/none', 404],
      ['/off', 410],
      ['/locked', 200],
    ] as const) {
      expect((await site.expectVisit(path, status)).text).toMatch(
        /^<!DOCTYPE html><title>[\w ]+ \| Us<\/title><main.*<\/main><p>End\n$/s,
      );
    }
  });
});

describe('the analyzer', () => {
  it('tells what a visitor gets, why, what else matches, and what follows', async () => {
    const site = await newSite(client);
    const link = await site.link({ key: 'app', url, targets: [{ url: `${url}/de`, when: { language: 'de' } }] });
    const skipped = await site.rule('/*', '/:splat', { position: 'top' });
    const winner = await site.rule('/go/:where', '/app');
    const loser = await site.rule('go/(.)', { type: 'gone' }, { syntax: 'regex' });
    const analysis = await analyze({ url: `http://${site.host}/go/a%20b?x=1`, headers: { 'Accept-Language': 'de' } });

    expect(analysis.outcome).toMatchObject({ status: 301, location: '/app?x=1', ruleId: winner.id });
    expect(analysis.matches).toMatchObject([
      { ruleId: skipped.id, winner: false },
      { ruleId: winner.id, pattern: '/go/:where', captures: { 1: 'a b', where: 'a b' }, winner: true },
      { ruleId: loser.id, captures: { 1: 'a' }, winner: false },
    ]);
    expect(analysis.steps.map((step: any) => step.stage)).toEqual([
      'domain',
      'top-rules',
      'top-rules',
      'link',
      'bottom-rules',
    ]);
    expect(analysis.steps[1].detail).toMatch(/skipped/);
    expect(analysis).toMatchObject({
      chain: [{ url: `http://${site.host}/app?x=1`, location: `${url}/de?x=1`, linkId: link.id }],
      loop: false,
    });

    await site.expectVisit('/go/a%20b?x=1', 301, '/app?x=1');
    await times(2, () => site.visit('/go/x'));
    await eventually(async () => expect((await listOf(site.host)).map((rule: any) => rule.hits)).toEqual([0, 3, 0]));
    expect((await client.get(`/v1/links/${link.id}`)).clicks).toBe(0);
  });

  it("tells a bot's page from a person's redirect on a limited link", async () => {
    await client.link({ key: 'limited', url, maxClicks: 1 });
    expect((await analyze({ url: '/limited' })).outcome).toMatchObject({ status: 302, location: url });
    expect((await analyze({ url: '/limited', headers: { 'User-Agent': preview } })).outcome).toMatchObject({
      kind: 'confirm',
      status: 200,
      location: null,
    });
  });

  it('tries drafts beside and in place of stored rules, and stores none', async () => {
    const site = await newSite(client);
    const stored = await site.rule('/a', '/stored');
    const draft = { syntax: 'path', pattern: '/*', action: { type: 'redirect', to: '/draft' } };
    const test = (...drafts: object[]) => analyze({ url: `http://${site.host}/a`, drafts });
    expect((await test(draft)).matches).toMatchObject([{ ruleId: stored.id, winner: true }, { ruleId: 'draft-0' }]);
    expect((await test({ ...draft, id: stored.id })).matches).toMatchObject([{ ruleId: stored.id, pattern: '/*' }]);
    expect((await test({ ...draft, position: 'top' })).outcome.location).toBe('/draft');
    expect((await test()).outcome.location).toBe('/stored');
    const bad = { url: '/a', drafts: [{ ...draft, syntax: 'regex', pattern: '(' }] };
    expect(await client.expect(422, 'POST', '/v1/rules/test', bad)).toMatchObject({
      code: 'invalid-pattern',
      field: 'drafts.0.pattern',
    });
  });

  it('flags shadowed rules, chains and loops, and nothing else', async () => {
    const site = await newSite(client);
    await site.link({ key: 'taken', url });
    const regex = { syntax: 'regex' };
    const table: [string, string, object, string[]][] = [
      ['/docs/*', url, {}, []],
      ['/docs/intro', url, {}, ['shadowed']],
      ['docs/v([0-9]+)/(.*)', url, regex, ['shadowed']],
      ['blog/([a-z]+)$', url, regex, []],
      ['/blog/:post', url, {}, []],
      ['/shop', url, { query: { id: ':id' } }, []],
      ['/shop', url, {}, []],
      ['/taken', url, {}, ['shadowed']],
      ['/manual/*', '/docs/:splat', {}, ['chain']],
      ['/ping', '/pong', {}, ['loop']],
      ['/pong', `http://${site.host}:${client.target.visitorPort}/ping`, {}, ['loop']],
      ['/deep/*', '/deep/er/:splat', {}, ['loop']],
      ['never/(.*)/$', url, regex, ['never-matches']],
      ['\\Qa{500000}\\E', url, regex, []],
      ['/tidy/%postname%', '/tidy/%postname%/', { syntax: 'structure' }, []],
    ];
    for (const [pattern, to, more] of table) await site.rule(pattern, to, more);
    const rules = await listOf(site.host);
    expect(rules.map((rule: any) => [rule.pattern, rule.warnings.map((warning: any) => warning.code)])).toEqual(
      table.map((row) => [row[0], row[3]]),
    );
    expect(rules[1].warnings[0].ruleId).toBe(rules[0].id);
    expect(rules[9].warnings[0].chain).toEqual(
      ['/ping', '/pong', '/ping'].map((path) => expect.stringMatching(`${site.host}.*${path}$`)),
    );
  });
});
