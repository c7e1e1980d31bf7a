import { Anchor, Stack, Title } from '@mantine/core';
import type { Import } from '@waypost/client';
import { Link } from 'react-router';
import { api } from '../api/client';
import { EmptyState } from '../feedback/states';
import { formatNumber, Time } from '../formatting/format';
import { Caption, StatusBadge } from '../formatting/text';
import type { Column } from '../tables/data-table';
import { PagedTable } from '../tables/paged-table';
import { usePaged } from '../tables/paging';
import { formatName, problemsIn, stateOf } from './import';

const columns: Column<Import>[] = [
  {
    title: 'Import',
    cell: (item) => (
      <>
        <Anchor component={Link} to={`/imports/${item.id}`} size="sm" fw={600}>
          <Time at={item.createdAt} />
        </Anchor>
        <Caption>{[formatName(item), item.domain, item.author].filter(Boolean).join(' · ')}</Caption>
      </>
    ),
  },
  { title: 'Created', fitContent: true, cell: ({ dryRun, created }) => (dryRun ? '–' : formatNumber(created)) },
  { title: 'Problems', fitContent: true, visibleFrom: 'sm', cell: (item) => formatNumber(problemsIn(item)) },
  {
    title: 'State',
    fitContent: true,
    cell: (item) => <StatusBadge color={stateOf(item).color}>{stateOf(item).label}</StatusBadge>,
  },
];

export function RecentImports() {
  const list = usePaged(
    ['imports'],
    (cursor) => api.listImports({ cursor, limit: 10 }),
    ({ state }) => state === 'running',
  );
  return (
    <Stack component="section" aria-label="Recent imports" gap="xs">
      <Title order={2}>Recent imports</Title>
      <PagedTable list={list} columns={columns} idOf={({ id }) => id} empty={<EmptyState title="No imports yet" />} />
    </Stack>
  );
}
