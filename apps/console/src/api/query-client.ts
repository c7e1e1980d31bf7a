import { MutationCache, QueryCache, QueryClient } from '@tanstack/react-query';
import { problemOf, type Schemas } from './client';

export const sessionKey = ['me'];

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: noticeEndedSession }),
  mutationCache: new MutationCache({
    onError: noticeEndedSession,
    // Reads reflect a change once it is answered, so no screen has to know which others it affects.
    onSettled: () => void queryClient.invalidateQueries(),
  }),
  defaultOptions: {
    // 'always', because the API may be on this very machine while the browser believes it is offline.
    queries: { networkMode: 'always', retry: (failures, error) => failures < 2 && isPassing(error) },
    mutations: { networkMode: 'always' },
  },
});

/** Also forgets what was read before, which the next person may not be allowed to see. */
export function setSession(me: Schemas['Me'] | null): void {
  queryClient.setQueryData(sessionKey, me);
  queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== sessionKey[0] });
}

function noticeEndedSession(error: unknown): void {
  if (problemOf(error)?.status === 401 && queryClient.getQueryData(sessionKey)) setSession(null);
}

function isPassing(error: unknown): boolean {
  return problemOf(error)?.code === 'unavailable';
}
