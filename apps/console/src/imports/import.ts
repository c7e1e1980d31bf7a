import { useQuery } from '@tanstack/react-query';
import type { Import, QueryOf } from '@waypost/client';
import { api } from '../api/client';

export type Options = Omit<QueryOf<'startImport'>, 'dryRun'>;

export const formats: Record<NonNullable<Options['format']>, string> = {
  bitly: 'Bitly',
  shlink: 'Shlink',
  dub: 'Dub',
  rebrandly: 'Rebrandly',
  kutt: 'Kutt',
  yourls: 'YOURLS',
  'pretty-links': 'Pretty Links',
  wordpress: 'WordPress export',
  waypost: 'Waypost export',
  csv: 'CSV or TSV',
  xlsx: 'Excel workbook',
  json: 'JSON',
  urls: 'List of URLs',
  redirects: '_redirects',
  redirection: 'Redirection plugin',
  htaccess: '.htaccess',
  'wp-rewrite': 'wp rewrite list',
};

export function formatName({ format }: Import): string {
  return (formats as Partial<Record<string, string>>)[format ?? ''] ?? format ?? 'Not read';
}

export function stateOf({ state, dryRun }: Import): { label: string; color: string } {
  if (state === 'running') return { label: dryRun ? 'Checking' : 'Running', color: 'blue' };
  if (dryRun) return { label: 'Dry run', color: 'gray' };
  return state === 'done' ? { label: 'Done', color: 'teal' } : { label: 'Failed', color: 'red' };
}

/** Polls an import until it has ended. */
export function useImport(id: string) {
  return useQuery({
    queryKey: ['import', id],
    queryFn: () => api.getImport(id),
    refetchInterval: ({ state }) => state.data?.state === 'running' && 500,
  });
}

/** A note describes an adjustment to a line that was still imported. */
export const isNote = (code: string) => code.startsWith('note-');

/** The number of problems that are not notes. */
export function problemsIn({ problemCount, noteCount }: Import): number {
  return problemCount - noteCount;
}
