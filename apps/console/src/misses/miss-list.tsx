import { Button, Flex, Group, NativeSelect, Text } from '@mantine/core';
import { IconMapQuestion, IconSearch, IconX } from '@tabler/icons-react';
import type { Miss } from '@waypost/client';
import { useState } from 'react';
import { Link } from 'react-router';
import { api } from '../api/client';
import { DomainSelect } from '../controls/domain-select';
import { confirm } from '../feedback/confirm';
import { EmptyState } from '../feedback/states';
import { useAction } from '../feedback/use-action';
import { formatNumber, Time } from '../formatting/format';
import { Screen } from '../layout/screen';
import { useUrlParam } from '../navigation/url-params';
import { useHasRole } from '../session/session';
import { ListSearch } from '../tables/list-search';
import { type Column, PagedTable, RowAction } from '../tables/paged-table';
import { usePaged } from '../tables/paging';
import { LinkForMiss } from './link-for-miss';
import { forgetMiss } from './miss';

const sorts = [
  { value: 'hits', label: 'Most hits first' },
  { value: 'newest', label: 'Latest first' },
];

const columns: Column<Miss>[] = [
  {
    title: 'Path',
    cell: ({ path, domain, referrer }) => (
      <>
        <Text ff="monospace" size="sm" fw={600} lineClamp={3}>
          {path}
        </Text>
        <Text size="xs" c="dimmed" lineClamp={2}>
          {domain}
          {referrer && ` · linked from ${referrer}`}
        </Text>
      </>
    ),
  },
  { title: 'Hits', fitContent: true, cell: ({ hits }) => formatNumber(hits) },
  { title: 'Last seen', fitContent: true, hideOnPhone: true, cell: ({ lastSeen }) => <Time at={lastSeen} /> },
];

export default function MissList() {
  const [canCreateLink, canEdit] = [useHasRole('author'), useHasRole('editor')];
  const runAction = useAction();
  const [domain, setDomain] = useUrlParam('domain');
  const [q] = useUrlParam('q');
  const [chosenSort, setSort] = useUrlParam('sort');
  const sort = chosenSort === 'newest' ? 'newest' : 'hits';
  const list = usePaged(['misses', domain, q, sort], (cursor) =>
    api.listMisses({ domain, q, sort, cursor, limit: 50 }),
  );
  const [linking, setLinking] = useState<Miss>();

  const forgetAll = () =>
    confirm({
      title: 'Forget all misses?',
      message: `Every miss on ${domain ?? 'every domain'} is forgotten. A path comes back when it is missed again.`,
      action: 'Forget them',
      onConfirm: () => runAction(() => forgetMiss({ domain })),
    });
  const actions = (miss: Miss) => (
    <>
      <Flex gap={4} direction={{ base: 'column', sm: 'row' }}>
        <Button
          size="compact-sm"
          fz="xs"
          variant="default"
          aria-label={`Make a link: ${miss.path}`}
          onClick={() => setLinking(miss)}
        >
          Make a link
        </Button>
        {canEdit && (
          <Button
            size="compact-sm"
            fz="xs"
            variant="default"
            aria-label={`Make a rule: ${miss.path}`}
            component={Link}
            to={`/rules/new?${new URLSearchParams({ domain: miss.domain, miss: miss.path }).toString()}`}
          >
            Make a rule
          </Button>
        )}
      </Flex>
      {canEdit && (
        <RowAction verb="Forget" of={miss.path} icon={IconX} onClick={() => runAction(() => forgetMiss(miss))} />
      )}
    </>
  );
  const empty = q ? (
    <EmptyState title="No miss matches this search" icon={IconSearch} />
  ) : (
    <EmptyState title="No misses" icon={IconMapQuestion}>
      When a visitor asks for an address that no link or rule answers, it shows here.
    </EmptyState>
  );
  const hasMisses = !q && Boolean(list.query.data?.items.length);
  return (
    <Screen
      title="Misses"
      description="Addresses that visitors asked for and nothing answered."
      actions={
        canEdit &&
        hasMisses && (
          <Button variant="default" onClick={forgetAll}>
            Forget all
          </Button>
        )
      }
    >
      <Group gap="xs">
        <ListSearch label="Search paths" />
        <DomainSelect blank="All domains" value={domain} onChange={setDomain} />
        <NativeSelect aria-label="Order" data={sorts} value={sort} onChange={({ target }) => setSort(target.value)} />
      </Group>
      <PagedTable
        list={list}
        columns={columns}
        idOf={(miss) => miss.domain + miss.path}
        actions={canCreateLink && actions}
        empty={empty}
      />
      {linking && <LinkForMiss miss={linking} onClose={() => setLinking(undefined)} />}
    </Screen>
  );
}
