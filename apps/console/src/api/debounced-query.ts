import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';

type Send<Body, Data> = (body: Body, options: { signal: AbortSignal }) => Promise<Data>;

/** Sends a draft after each pause in typing. The last answer stays until the next one arrives. */
export function useDebouncedQuery<Body, Data>(name: string, body: Body, delayMs: number, send: Send<Body, Data>) {
  // Debounced as a string, so that a render that changes nothing does not restart the delay.
  const [json] = useDebouncedValue(JSON.stringify(body), delayMs);
  return useQuery({
    queryKey: [name, json],
    queryFn: ({ signal }) => send(JSON.parse(json) as Body, { signal }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
}
