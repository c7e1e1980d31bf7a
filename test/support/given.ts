import { type Aggregate, type AnyEvent, fold, type Recorded, DomainError } from '@waypost/domain';

/** Events as the log would hold them, a minute apart. */
export function recorded(stream: string, events: AnyEvent[]): Recorded[] {
  return events.map((event, index) => ({
    ...event,
    stream,
    version: index + 1,
    position: index + 1,
    at: new Date(Date.UTC(2030, 0, 1, 0, index)).toISOString(),
    actor: { id: 'ada', name: 'Ada' },
  }));
}

/** Given-when-then for an aggregate: given past events, when a decision is made, expect new events or an error. */
export function specificationOf<State, Event extends AnyEvent>(aggregate: Aggregate<State, Event>, id = 'one') {
  return (...events: Event[]) => {
    const state = fold(aggregate, recorded(`${aggregate.category}-${id}`, events)) as State;
    return {
      state,
      when: (decide: (state: State) => Event[]) => ({
        expect: (...expected: Event[]) => expect(decide(state)).toEqual(expected),
        expectRefusal: (code: string, detail: RegExp) =>
          expect(refusalOf(() => decide(state))).toMatchObject({ code, message: expect.stringMatching(detail) }),
      }),
    };
  };
}

export function refusalOf(action: () => unknown): DomainError | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof DomainError) return error;
    throw error;
  }
}
