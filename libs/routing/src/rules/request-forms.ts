import { parameterName } from '../forward';
import type { RequestTarget } from '../visit';
import { type Subject, subjectsOf } from './subject';

/** A request in each form that rules look at. Each is worked out once, however many rules ask. */
export class RequestForms {
  readonly whole: Subject[];
  private bare: Subject[] | undefined;
  private parsed: Map<string, string[]> | undefined;

  constructor(private readonly target: RequestTarget) {
    this.whole = subjectsOf(target.path);
  }

  /** The path without its outer slashes, as WordPress has it. */
  get trimmed(): Subject[] {
    if (this.bare) return this.bare;
    const { path } = this.target;
    let [start, end] = [0, path.length];
    while (path[start] === '/') start++;
    while (end > start && path[end - 1] === '/') end--;
    return (this.bare = subjectsOf(path.slice(start, end)));
  }

  /** The first few values of each parameter as they were sent, by its decoded name. */
  get parameters(): ReadonlyMap<string, string[]> {
    if (this.parsed) return this.parsed;
    this.parsed = new Map();
    for (const pair of this.target.query.split('&')) {
      const [name, equals] = [parameterName(pair), pair.indexOf('=')];
      const values = this.parsed.get(name) ?? [];
      if (values.length < maxValues) this.parsed.set(name, [...values, equals < 0 ? '' : pair.slice(equals + 1)]);
    }
    return this.parsed;
  }
}

const maxValues = 10;
