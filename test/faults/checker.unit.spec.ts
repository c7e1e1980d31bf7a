import { findViolations } from './checker';
import type { Command, FinalState, History, StoredLink, Visit } from './history';

let history: History;
let state: FinalState;
let link: StoredLink;

function command(from: number, status: number | undefined, url: string, stored?: Command['link']) {
  history.commands.push({ from, to: from + 1, process: 'command', key: 'k', status, url, link: stored });
}

/** A redirect is counted, as it should be. */
function visit(from: number, status: number | undefined, more: Partial<Visit> = {}) {
  const usual = status === 302 ? { location: 'new' } : status === 503 ? { retryAfter: '2' } : {};
  history.visits.push({ id: `v${from}`, from, to: from + 1, process: 'redirect', key: 'k', status, ...usual, ...more });
  if (status === 302) state.clicks.push(`v${from}`);
}

function expectViolations(...violations: RegExp[]) {
  expect(findViolations(history, state)).toEqual(violations.map((violation) => expect.stringMatching(violation)));
}

// A link is created, visited, edited and visited again.
beforeEach(() => {
  const clicks = { total: 2, stored: 2 };
  link = { id: 'a', key: 'k', urls: ['old', 'new'], listed: 'new', served: { redirect: 'new' }, clicks };
  history = { commands: [], visits: [], exemptions: [], cached: [] };
  state = { links: [link], clicks: [], readModels: { k: 'new' }, replayed: { k: 'new' } };
  visit(0, 404);
  command(2, 201, 'old', { id: 'a', version: 1 });
  visit(10, 302, { location: 'old' });
  command(20, 200, 'new', { id: 'a', version: 2 });
  visit(30, 302);
});

it('passes a faithful record, in which a command without an answer may or may not be stored', () => {
  command(40, undefined, 'lost');
  command(42, 503, 'new');
  expectViolations();
});

it('1: finds a command that was lost, stored twice, stored though refused, or answered with 500', () => {
  command(40, 202, 'lost', { id: 'a', version: 3 });
  command(42, 409, 'new');
  command(44, 500, 'odd');
  state.links.push({ ...link, id: 'b', key: 'other', urls: ['old'], listed: 'old', served: {} });
  expectViolations(/^1: old .* 2 times/, /^1: lost was acknowledged/, /^1: new was refused/, /^1: odd .* 500/);
});

it('2: finds a key with two owners, and one that was refused to everybody', () => {
  state.links.push({ ...link, id: 'b', urls: ['rival'], listed: 'rival', served: {} });
  history.commands.push({ from: 40, to: 41, process: 'command', key: 'free', status: 409, url: 'x' });
  expectViolations(/^2: \/k has 2 owners/, /^2: \/free was called taken/);
});

it('3: finds a link that does not work straight after its 201', () => {
  history.visits.splice(1, 0, { id: 'v5', from: 5, to: 6, process: 'redirect', key: 'k', status: 404 });
  expectViolations(/^3: .* straight after its 201/, /^4: /);
});

it('3: finds a process that goes back, makes a destination up or never arrives, but lets visits overlap', () => {
  visit(29, 302, { location: 'old', to: 35 });
  visit(36, 302, { location: 'old', process: 'redirect-2' });
  visit(40, 302, { location: 'old' });
  visit(42, 302, { location: 'odd' });
  Object.assign(link, { listed: 'old', served: { redirect: 'new', 'redirect-2': 'old' } });
  expectViolations(/^3: visit v40 .* back/, /^3: visit v42 .* never/, /^3: redirect-2 ends at old/, /^3: the list/);
});

it('3: lets a rewound Redis go back as far as its file, and only until it has been repaired', () => {
  history.exemptions.push({ kind: 'redis-rewound', writtenAt: 15, from: 38, to: 45 });
  history.exemptions.push({ kind: 'redis-rewound', writtenAt: 25, from: 58, to: 65 });
  for (const at of [40, 50, 60]) visit(at, 302, { location: 'old' });
  expectViolations(/^3: visit v50/, /^3: visit v60/);
});

it('4: finds a 404 for a live link, whatever is down, and a 503 without Retry-After', () => {
  history.exemptions.push({ kind: 'redis-away', from: 38, to: 50 });
  visit(40, 404);
  visit(42, 503, { retryAfter: undefined });
  expectViolations(/^4: visit v40/, /^4: visit v42 .* Retry-After/);
});

it('5: allows a 503 only without Redis and a cached route, and silence only from a process that is down', () => {
  history.exemptions.push(
    { kind: 'redis-away', from: 38, to: 45 },
    { kind: 'killed', process: 'redirect', from: 58, to: 65 },
  );
  visit(40, 503);
  visit(50, 503);
  visit(60, undefined);
  visit(62, undefined, { process: 'redirect-2' });
  expectViolations(/^5: visit v50/, /^5: visit v62/);
  history.cached.push('k');
  expectViolations(/^5: visit v40/, /^5: visit v50/, /^5: visit v62/);
});

it('6: finds a click that is lost, doubled or made up, and a total that is off', () => {
  state.clicks = ['v0', 'v30', 'v30'];
  link.clicks.total = 3;
  expectViolations(/^6: visit v0 .* 1 times/, /^6: visit v10 .* 0 times/, /^6: visit v30 .* 2 times/, /^6: .* total/);
});

it('6: allows only the clicks that were in a wiped Redis, or held by a process that was killed', () => {
  state.clicks = [];
  history.exemptions.push({ kind: 'clicks-wiped', ids: ['v10'], from: 40, to: 41 });
  history.exemptions.push({ kind: 'killed', process: 'redirect', from: 40, to: 41 });
  expectViolations(/^6: visit v30/);
  history.exemptions.push({ kind: 'redis-away', from: 25, to: 45 });
  expectViolations();
  history.exemptions[1] = { kind: 'stopped', process: 'redirect', from: 40, to: 41 };
  expectViolations(/^6: visit v30/);
});

it('7: finds what a replay changes, adds or leaves out', () => {
  state.readModels = { k: 'new', stray: 'x' };
  state.replayed = { k: 'old', missed: 'y' };
  expectViolations(/^7: k /, /^7: stray /, /^7: missed /);
});
