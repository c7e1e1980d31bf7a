import { queryOptions } from '@tanstack/react-query';
import type { Link, Me } from '@waypost/client';
import { api } from '../api/client';
import { hasRole } from '../session/session';

export const states: Record<Link['state'], { label: string; color: string }> = {
  active: { label: 'Active', color: 'teal' },
  scheduled: { label: 'Scheduled', color: 'blue' },
  expired: { label: 'Expired', color: 'orange' },
  'used-up': { label: 'Used up', color: 'orange' },
  disabled: { label: 'Disabled', color: 'gray' },
  trashed: { label: 'In the trash', color: 'gray' },
};

export function linkQuery(id: string) {
  return queryOptions({
    queryKey: ['link', id],
    queryFn: () => api.getLink(id),
  });
}

export function canChange(me: Me, link: Link): boolean {
  return hasRole(me, 'editor') || (me.role === 'author' && link.authorId === me.id);
}

/** A short URL for display: without the scheme, and with the key decoded. */
export function displayUrl(shortUrl: string): string {
  const bare = shortUrl.replace(/^https?:\/\//, '');
  try {
    return decodeURI(bare);
  } catch {
    return bare;
  }
}

export function describeCheck({ status, error }: NonNullable<Link['check']>): string {
  return status === null ? `No answer (${error ?? 'unknown cause'})` : `Answers ${status}`;
}
