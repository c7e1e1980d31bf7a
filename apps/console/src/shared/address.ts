import { useSearchParams } from 'react-router';

/** Choices that live in the address bar, so that they can be bookmarked and shared. An empty value is left out. */
export function useAddress() {
  const [params, setParams] = useSearchParams();
  const set = (changes: Record<string, string>, replace = false) => {
    // Read afresh: a delayed call would otherwise undo a choice made meanwhile.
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
