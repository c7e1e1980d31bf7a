import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import * as domain from '.';
import { type Aggregate, type AnyEvent, applyEvents, eventTypes, eventView, eventViewSchema, upcast } from '.';
import { recorded } from '../../../test/support/given';

const fixtures = join(__dirname, '../../../test/upgrades/fixtures');

/** Parsing drops a field that the schema does not name, so this also fails for one that is not described. */
function expectToFit(events: AnyEvent[]): void {
  for (const view of JSON.parse(JSON.stringify(recorded('any-one', events).map(eventView)))) {
    expect(eventViewSchema.safeParse(view).data).toEqual(view);
  }
}

/** A backup is JSON lines, with each table's rows in the text format of COPY. */
function eventsOfRelease(release: string): AnyEvent[] {
  const backup = gunzipSync(readFileSync(join(fixtures, release, 'backup.gz'))).toString();
  let table = { name: '', columns: [''] };
  let text = '';
  let columns: string[] = [];
  for (const line of backup.trim().split('\n')) {
    const entry = JSON.parse(line);
    if (entry.kind === 'table') table = entry;
    if (entry.kind === 'rows' && table.name === 'events') [text, columns] = [text + entry.text, table.columns];
  }
  return text
    .trim()
    .split('\n')
    .map((line) => {
      const row = Object.fromEntries(line.split('\t').map((cell, index) => [columns[index], cell]));
      return {
        type: row.type,
        data: upcast(row.type, Number(row.schema_version), JSON.parse(row.data.replaceAll('\\\\', '\\'))),
      };
    });
}

it.each(readdirSync(fixtures))('describes every event that release %s stored', (release) => {
  const events = eventsOfRelease(release);
  expect(events.length).toBeGreaterThan(eventTypes.length);
  expectToFit(events);
});

it('describes every event that the decisions make', () => {
  const made: AnyEvent[] = [];
  const run = <State, Event extends AnyEvent>(
    aggregate: Aggregate<State, Event>,
    ...decisions: ((state: State) => Event[])[]
  ): void => {
    let state: State | undefined;
    for (const decide of decisions) {
      const events = decide(state as State);
      made.push(...events);
      state = domain.fold(aggregate, recorded(`${aggregate.category}-one`, events), state);
    }
  };
  const [url, at] = ['https://example.com/', '2030-01-01T00:00:00.000Z'];
  const imported = {
    importId: 'i',
    aliases: ['b'],
    createdAt: at,
    carriedClicks: 3,
    twins: [{ key: 'aB', oldest: true }],
  };
  const changes = {
    url: `${url}new`,
    key: 'c',
    title: 'Title',
    tags: ['t'],
    forwardPath: true,
    expiresAt: at,
    passwordId: 'p',
    fetchTitle: true,
    targets: [{ url, when: { os: 'ios' as const } }],
    split: [{ url, weight: 1 }],
  };
  run(
    domain.linkAggregate,
    () => domain.createLink({ domain: 'default', key: 'aB', url, ...imported }),
    (link) => domain.changeLink(link, changes),
    domain.trashLink,
    domain.restoreLink,
    domain.trashLink,
    (link) => domain.purgeLink(link, new Map([['aB', { oldest: 'Ab', younger: true }]])),
  );
  const { provider } = domain.chooseProvider(null, { type: 'bitly', token: 'token' }, 't');
  run(
    domain.domainAggregate,
    () => domain.createDomain(undefined, {}),
    (state) => domain.changeDomain(state, { provider, layout: { header: 'a', footer: '' } }),
    (state) => domain.deleteDomain(state, { links: false, rules: false }),
  );
  run(domain.providedLinkAggregate, (kept) =>
    domain.keepProvidedLink(kept, { domain: 'default', provider: 'bitly', url, shortUrl: url }),
  );
  const rule = domain.createRule('default', 'm', {
    ...domain.defaultRuleSettings,
    syntax: 'path',
    pattern: '/a',
    action: { type: 'gone' },
  });
  run(
    domain.ruleAggregate,
    () => rule,
    (state) => domain.changeRule(state, { action: { type: 'redirect', to: url, status: 301 } }),
    (state) => domain.moveRule(state, { to: 'last' }, [{ ...state, id: 'two', rank: 'n' }], { last: 'z', suffix: '' }),
    domain.deleteRule,
    (state) => domain.revertRule(state, applyEvents(domain.ruleAggregate, 'one', undefined, rule)!),
  );
  run(
    domain.pageAggregate,
    () => domain.createPage({ title: 'a', markdown: 'b' }),
    (page) => domain.changePage(page, { title: 'c' }),
    () => domain.deletePage([]),
  );
  run(
    domain.rewriteTagAggregate,
    (tag) => domain.createRewriteTag(tag, 'a', 0),
    (tag) => domain.changeRewriteTag(tag, 'b'),
    (tag) => domain.deleteRewriteTag(tag, []),
  );
  run(
    domain.apiKeyAggregate,
    () => domain.createApiKey({ name: 'ci', role: 'author', domains: null }, 'yourls'),
    (key) => domain.changeApiKey(key, { domains: ['default'] }),
    domain.revokeApiKey,
  );
  run(
    domain.personAggregate,
    () => domain.addPerson({ name: 'Ada', role: 'viewer', passwordId: 'p' }),
    (person) => domain.changePerson(person, { name: 'Eda', role: 'editor', passwordId: 'q' }),
    domain.removePerson,
  );
  const endpoint = { origin: 'https://example.com', urlId: 'u' };
  run(
    domain.webhookAggregate,
    () => domain.createWebhook({ endpoint, events: ['clicks'], description: null, maxBacklog: 5 }, 's'),
    (webhook) => domain.changeWebhook(webhook, { description: 'Ours' }),
    () => domain.rotateWebhookSecret('t', 60),
    (webhook) => domain.pauseWebhook(webhook, 'gone'),
    domain.resumeWebhook,
    domain.deleteWebhook,
  );

  expectToFit(made);
  const missing = eventTypes.filter((type) => !made.some((event) => event.type === type));
  expect(missing).toEqual([]);
});

it("refuses data that belongs to another event's type", () => {
  const [view] = recorded('link-one', [{ type: 'KeyChanged', data: { url: 'https://example.com/' } }]).map(eventView);
  expect(eventViewSchema.safeParse(view).success).toBe(false);
});
