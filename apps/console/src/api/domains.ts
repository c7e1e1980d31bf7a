import { useQuery } from '@tanstack/react-query';
import { api, ask } from './client';

/** The domains to choose from. */
export function useDomains() {
  return useQuery({
    queryKey: ['domain-choices'],
    queryFn: async () => (await ask(api.GET('/v1/domains', { params: { query: { limit: 1000 } } }))).items,
  });
}
