import { useQuery } from '@tanstack/react-query';
import { api, ask } from '../api/client';

/** Listing tags reads every tagged link, so the request waits until a field needs them. */
export function useTagNames(enabled: boolean): string[] {
  const tags = useQuery({
    queryKey: ['tags'],
    queryFn: () => ask(api.GET('/v1/tags', { params: { query: { limit: 1000 } } })),
    enabled,
    staleTime: 60_000,
  });
  return tags.data?.items.map(({ name }) => name) ?? [];
}
