import { useSearchParams } from 'react-router';

/** State that is kept in the query string, so that it can be bookmarked and shared. Empty values are removed. */
export function useUrlParams() {
  const [params, setParams] = useSearchParams();
  const set = (changes: Record<string, string>, replace = false) => {
    // Read from `location`, because a debounced call would otherwise undo a change made in the meantime.
    const next = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries(changes)) {
      if (value) next.set(name, value);
      else next.delete(name);
    }
    setParams(next, { replace });
  };
  const get = (name: string) => params.get(name) || undefined;
  const oneOf = <Value extends string>(name: string, values: Record<Value, unknown>) =>
    (Object.keys(values) as Value[]).find((value) => value === get(name));
  return { get, oneOf, set };
}

/** One query parameter as a state pair. Setting it adds no entry to the browser's history. */
export function useUrlParam(name: string) {
  const params = useUrlParams();
  return [params.get(name), (value: string) => params.set({ [name]: value }, true)] as const;
}
