import { Anchor, Badge, Stack, Text, Title } from '@mantine/core';
import { Link } from 'react-router';
import { api, ask } from '../api/client';
import { formatNumber, Time } from '../shared/format';
import { type Column, PagedTable } from '../shared/paged-table';
import { usePaged } from '../shared/paging';
import { Empty } from '../shared/states';
import { formatName, type Import, problemsIn, stateOf } from './import';

const columns: Column<Import>[] = [
  {
    title: 'Import',
    cell: (item) => (
      <>
        <Anchor component={Link} to={`/imports/${item.id}`} size="sm" fw={600}>
          <Time at={item.createdAt} />
        </Anchor>
        <Text size="xs" c="dimmed">
          {[formatName(item), item.domain, item.author].filter(Boolean).join(' · ')}
        </Text>
      </>
    ),
  },
  { title: 'Created', tight: true, cell: ({ dryRun, created }) => (dryRun ? '–' : formatNumber(created)) },
  { title: 'Problems', tight: true, minor: true, cell: (item) => formatNumber(problemsIn(item)) },
  {
    title: 'State',
    tight: true,
    cell: (item) => (
      <Badge color={stateOf(item).color} miw="max-content">
        {stateOf(item).label}
      </Badge>
    ),
  },
];

export function RecentImports() {
  const list = usePaged(
    ['imports'],
    (cursor) => ask(api.GET('/v1/imports', { params: { query: { cursor, limit: 10 } } })),
    ({ state }) => state === 'running',
  );
  return (
    <Stack component="section" aria-label="Recent imports" gap="xs">
      <Title order={2}>Recent imports</Title>
      <PagedTable list={list} columns={columns} idOf={({ id }) => id} empty={<Empty title="No imports yet" />} />
    </Stack>
  );
}
