import { useQuery } from '@tanstack/react-query';
import { api } from '../api/client';
import { consoleLimits } from '../limits';

/** Listing tags reads every tagged link, so the request waits until a field needs them. */
export function useTagNames(enabled: boolean): string[] {
  const tags = useQuery({
    queryKey: ['tags'],
    queryFn: () => api.listTags({ limit: consoleLimits.selectOptions }),
    enabled,
    staleTime: 60_000,
  });
  return tags.data?.items.map(({ name }) => name) ?? [];
}
