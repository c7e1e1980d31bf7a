import { parameterName } from '../forward';
import type { RequestTarget } from '../visit';
import { ruleLimits } from './limits';
import { type PathVariant, pathVariants } from './path-variants';

/** The parts of a request that rules match against. Each is computed once, however many rules use it. */
export class ParsedRequest {
  readonly whole: PathVariant[];
  private trimmedCache: PathVariant[] | undefined;
  private parametersCache: Map<string, string[]> | undefined;

  constructor(private readonly target: RequestTarget) {
    this.whole = pathVariants(target.path);
  }

  /** The path without its outer slashes, which is what WordPress matches against. */
  get trimmed(): PathVariant[] {
    if (this.trimmedCache) return this.trimmedCache;
    const { path } = this.target;
    let [start, end] = [0, path.length];
    while (path[start] === '/') start++;
    while (end > start && path[end - 1] === '/') end--;
    return (this.trimmedCache = pathVariants(path.slice(start, end)));
  }

  /** The first few values of each parameter as they were sent, by its decoded name. */
  get parameters(): ReadonlyMap<string, string[]> {
    if (this.parametersCache) return this.parametersCache;
    this.parametersCache = new Map();
    for (const pair of this.target.query.split('&')) {
      const [name, equals] = [parameterName(pair), pair.indexOf('=')];
      const values = this.parametersCache.get(name) ?? [];
      if (values.length < ruleLimits.parameterValues)
        this.parametersCache.set(name, [...values, equals < 0 ? '' : pair.slice(equals + 1)]);
    }
    return this.parametersCache;
  }
}
