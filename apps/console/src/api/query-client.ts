import { MutationCache, QueryCache, QueryClient } from '@tanstack/react-query';
import type { Me } from '@waypost/client';
import { problemOf } from './errors';

export const sessionKey = ['me'];

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: clearExpiredSession }),
  mutationCache: new MutationCache({
    onError: clearExpiredSession,
    // Every change refreshes every query, so no screen has to know which other screens it affects.
    onSettled: () => void queryClient.invalidateQueries(),
  }),
  defaultOptions: {
    // The API may run on the same machine, so requests are sent even while the browser reports that it is offline.
    queries: { networkMode: 'always', retry: (failures, error) => failures < 2 && isTransient(error) },
    mutations: { networkMode: 'always' },
  },
});

/** Also clears the cached queries, which the next person to sign in may not be allowed to see. */
export function setSession(me: Me | null): void {
  queryClient.setQueryData(sessionKey, me);
  queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== sessionKey[0] });
}

function clearExpiredSession(error: unknown): void {
  if (problemOf(error)?.status === 401 && queryClient.getQueryData(sessionKey)) setSession(null);
}

function isTransient(error: unknown): boolean {
  return problemOf(error)?.code === 'unavailable';
}
