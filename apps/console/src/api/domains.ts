import { useQuery } from '@tanstack/react-query';
import { consoleLimits } from '../limits';
import { api } from './client';

/** The domains to choose from. */
export function useDomains() {
  return useQuery({
    queryKey: ['domain-choices'],
    queryFn: async () => (await api.listDomains({ limit: consoleLimits.selectOptions })).items,
  });
}
