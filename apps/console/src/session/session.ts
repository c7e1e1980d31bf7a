import { useQuery } from '@tanstack/react-query';
import type { Me } from '@waypost/client';
import { createContext, use } from 'react';
import { api } from '../api/client';
import { problemOf } from '../api/errors';
import { sessionKey } from '../api/query-client';

export type Role = Me['role'];

const roles: Role[] = ['viewer', 'author', 'editor', 'admin'];

export const MeContext = createContext<Me | null>(null);

/** Its data is null when nobody is signed in. */
export function useSession() {
  return useQuery({
    queryKey: sessionKey,
    queryFn: () =>
      api.getMe().catch((error: unknown) => {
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
