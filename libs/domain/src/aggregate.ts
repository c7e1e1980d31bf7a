export interface Actor {
  id: string;
  name: string;
}

/** The author of what Waypost does by itself. */
export const systemActor: Actor = { id: 'system', name: 'Waypost' };

export interface AnyEvent {
  type: string;
  data: object;
}

/** An event as the log holds it. */
export type Recorded<Event extends AnyEvent = AnyEvent> = Event & {
  stream: string;
  version: number;
  position: number;
  at: string;
  actor: Actor;
};

/** A kind of stream, and how its events fold into a state, which is undefined before creation and after deletion. */
export interface Aggregate<State, Event extends AnyEvent> {
  category: string;
  evolve: (state: State | undefined, event: Recorded<Event>) => State | undefined;
}

export function streamOf(aggregate: { category: string }, id: string): string {
  return `${aggregate.category}-${id}`;
}

export function idOf(stream: string): string {
  return stream.slice(stream.indexOf('-') + 1);
}

export function belongsTo<State, Event extends AnyEvent>(
  aggregate: Aggregate<State, Event>,
  event: Recorded,
): event is Recorded<Event> {
  return event.stream.startsWith(`${aggregate.category}-`);
}

export function fold<State, Event extends AnyEvent>(
  aggregate: Aggregate<State, Event>,
  events: Recorded[],
  from?: State,
): State | undefined {
  return events.filter((event) => belongsTo(aggregate, event)).reduce(aggregate.evolve, from);
}

/** The state of each id that has events in the list. */
export function foldEach<State, Event extends AnyEvent>(
  aggregate: Aggregate<State, Event>,
  events: Recorded[],
): Map<string, State | undefined> {
  const states = new Map<string, State | undefined>();
  for (const event of events) {
    const id = idOf(event.stream);
    if (belongsTo(aggregate, event)) states.set(id, aggregate.evolve(states.get(id), event));
  }
  return states;
}

/** Returns the state after events that are not stored yet. */
export function applyEvents<State, Event extends AnyEvent>(
  aggregate: Aggregate<State, Event>,
  id: string,
  state: State | undefined,
  events: Event[],
): State | undefined {
  const unrecorded = { stream: streamOf(aggregate, id), version: 0, position: 0, at: '', actor: { id: '', name: '' } };
  return events.map((event) => Object.assign({}, event, unrecorded)).reduce(aggregate.evolve, state);
}
