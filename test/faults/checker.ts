import type { Command, Exemption, FinalState, History, Span, Visit } from './history';

type Check = (history: History, state: FinalState) => Iterable<string>;

/** Every violation of docs/guarantees.md, each beginning with the number of its guarantee. */
export function findViolations(history: History, state: FinalState): string[] {
  const checks: Check[] = [durable, oneOwner, current, neverMissing, available, countedOnce, replayable];
  return checks.flatMap((check, index) => [...check(history, state)].map((violation) => `${index + 1}: ${violation}`));
}

function* durable({ commands }: History, { links }: FinalState) {
  const stored = links.flatMap(({ urls }) => urls);
  for (const { url, status, link } of commands) {
    const copies = stored.filter((each) => each === url).length;
    if (copies > 1) yield `${url} was stored ${copies} times`;
    if (link) {
      const kept = links.find(({ id }) => id === link.id)?.urls[link.version - 1];
      if (kept !== url) yield `${url} was acknowledged as version ${link.version} of ${link.id}, which is ${kept}`;
    } else if (status === 409) {
      if (copies > 0) yield `${url} was refused, yet stored`;
    } else if (status !== undefined && status !== 503) yield `${url} was answered with ${status}`;
  }
}

function* oneOwner({ commands }: History, { links }: FinalState) {
  for (const key of new Set(commands.map((command) => command.key))) {
    const asked = commands.filter((command) => command.key === key);
    const stored = links.filter((link) => link.key === key);
    const owners = new Set([...asked.flatMap(({ link }) => link ?? []), ...stored].map(({ id }) => id));
    if (owners.size > 1) yield `/${key} has ${owners.size} owners`;
    if (owners.size === 0 && asked.some(({ status }) => status === 409)) yield `/${key} was called taken, but is free`;
  }
}

function* current(history: History, { links }: FinalState) {
  for (const { key, urls, served, listed } of links) {
    const visits = history.visits.filter((visit) => visit.key === key);
    const commands = history.commands.filter((command) => command.key === key);
    const created = commands.find(({ status }) => status === 201);
    for (const [process, last] of Object.entries(served)) {
      const own = visits.filter((visit) => visit.process === process);
      const next = created && own.find(({ from }) => from > created.to);
      if (next && next.status !== 302 && !mayFail(history, next)) yield `${describeVisit(next)} straight after its 201`;
      yield* steppingBack(history, commands, own, urls);
      if (last !== urls.at(-1)) yield `${process} ends at ${last} for /${key}, not at ${urls.at(-1)}`;
    }
    if (listed !== urls.at(-1)) yield `the list ends at ${listed} for /${key}, not at ${urls.at(-1)}`;
  }
}

/** Checks the visits to one link on one process. Visits that overlap may be answered in either order. */
function* steppingBack(history: History, commands: Command[], visits: Visit[], urls: string[]) {
  const redirects = visits
    .filter(({ status }) => status === 302)
    .map((visit) => ({ ...visit, version: urls.indexOf(visit.location ?? '') + 1 }));
  for (const visit of redirects) {
    const rewound = during(history, visit, 'redis-rewound')[0];
    const floor = rewound
      ? newest(commands.flatMap(({ status, to, link }) => (status !== 202 && to < rewound.writtenAt && link) || []))
      : newest(redirects.filter(({ to }) => to < visit.from));
    if (visit.version === 0) yield `${describeVisit(visit)}, which was never its destination`;
    else if (visit.version < floor)
      yield `${describeVisit(visit)}, going back from version ${floor} to ${visit.version}`;
  }
}

function* neverMissing(history: History) {
  for (const visit of visitsToLiveLinks(history)) {
    if (visit.status === 503 && !visit.retryAfter) yield `${describeVisit(visit)} without Retry-After`;
    if (![302, 503, undefined].includes(visit.status)) yield `${describeVisit(visit)} though it had gone live`;
  }
}

function* available(history: History) {
  for (const visit of visitsToLiveLinks(history)) {
    if ((visit.status ?? 503) === 503 && !mayFail(history, visit)) yield describeVisit(visit);
  }
}

export function* countedOnce(history: History, { clicks, links }: Pick<FinalState, 'clicks' | 'links'>) {
  const counts = new Map<string, number>();
  for (const id of clicks) counts.set(id, (counts.get(id) ?? 0) + 1);
  for (const visit of history.visits) {
    const count = counts.get(visit.id) ?? 0;
    // A visit that was cut off may have been recorded just before its answer would have left.
    const max = (visit.status ?? 302) === 302 ? 1 : 0;
    const least = visit.status === 302 && count === 0 && !mayBeLost(history, visit) ? 1 : 0;
    if (count < least || count > max) yield `${describeVisit(visit)}, and was counted ${count} times`;
  }
  for (const { key, clicks } of links) {
    if (clicks.total !== clicks.stored) yield `/${key} has a total of ${clicks.total} for ${clicks.stored} clicks`;
  }
}

function* replayable(_history: History, { readModels, replayed }: FinalState) {
  for (const name of Object.keys({ ...readModels, ...replayed })) {
    if (readModels[name] !== replayed[name]) yield `${name} was ${readModels[name]}, and replays as ${replayed[name]}`;
  }
}

/** A link is live once a command on it was answered with 200 or 201, or any process has redirected it. */
function visitsToLiveLinks({ commands, visits }: History): Visit[] {
  const since = new Map<string, number>();
  for (const { key, status, to } of [...commands, ...visits]) {
    if (status === 200 || status === 201 || status === 302) since.set(key, Math.min(to, since.get(key) ?? to));
  }
  return visits.filter(({ key, from }) => from > (since.get(key) ?? Infinity));
}

function mayFail(history: History, visit: Visit): boolean {
  const ends = history.exemptions.filter((exemption) => 'process' in exemption && exemption.process === visit.process);
  if (visit.status === undefined) return ends.some((end) => overlap(end, visit));
  const cached = history.cached.includes(visit.key) && !ends.some(({ from }) => from < visit.to);
  return visit.status === 503 && !cached && during(history, visit, 'redis-away').length > 0;
}

function mayBeLost(history: History, visit: Visit): boolean {
  return history.exemptions.some((exemption) => {
    if (exemption.kind === 'clicks-wiped') return exemption.ids.includes(visit.id);
    if (exemption.kind !== 'killed' || exemption.process !== visit.process || exemption.to < visit.from) return false;
    // Only a click that the process may have had to hold dies with it.
    const gaveUp = history.visits.some(
      ({ process, slow, from }) => slow && process === visit.process && from < visit.to,
    );
    return gaveUp || during(history, visit, 'redis-away').length > 0;
  });
}

function during<Kind extends Exemption['kind']>({ exemptions }: History, span: Span, kind: Kind) {
  return exemptions.filter(
    (exemption): exemption is Exemption & Span & { kind: Kind } => exemption.kind === kind && overlap(exemption, span),
  );
}

const overlap = (a: Span, b: Span) => a.from < b.to && b.from < a.to;
const newest = (all: { version: number }[]) => all.reduce((max, { version }) => Math.max(max, version), 0);

function describeVisit({ id, key, process, status, location }: Visit): string {
  return `visit ${id} to /${key} on ${process} got ${[status ?? 'no answer', location ?? []].flat().join(' ')}`;
}
