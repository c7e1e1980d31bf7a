import { useQuery } from '@tanstack/react-query';
import { createContext, use } from 'react';
import { api, ask, problemOf, type Schemas } from '../api/client';
import { sessionKey } from '../api/query-client';

export type Me = Schemas['Me'];
export type Role = Me['role'];

const roles: Role[] = ['viewer', 'author', 'editor', 'admin'];

export const MeContext = createContext<Me | null>(null);

/** Its data is null when nobody is signed in. */
export function useSession() {
  return useQuery({
    queryKey: sessionKey,
    queryFn: () =>
      ask(api.GET('/v1/me')).catch((error: unknown) => {
        if (problemOf(error)?.status === 401) return null;
        throw error;
      }),
  });
}

export function useMe(): Me {
  const me = use(MeContext);
  if (!me) throw new Error('Nobody is signed in');
  return me;
}

export function hasRole(me: Me, minRole: Role): boolean {
  return roles.indexOf(me.role) >= roles.indexOf(minRole);
}

export function useHasRole(minRole: Role): boolean {
  return hasRole(useMe(), minRole);
}
