import { Flex, Group, NativeSelect } from '@mantine/core';
import { IconMapQuestion, IconSearch, IconX } from '@tabler/icons-react';
import type { Miss } from '@waypost/client';
import { useState } from 'react';
import { Link } from 'react-router';
import { api } from '../api/client';
import { RowButton, SecondaryButton } from '../controls/buttons';
import { DomainSelect } from '../controls/domain-select';
import { confirm } from '../feedback/confirm';
import { runAction } from '../feedback/run-action';
import { EmptyState } from '../feedback/states';
import { formatNumber, Time } from '../formatting/format';
import { Caption, Strong } from '../formatting/text';
import { toOptions } from '../forms/options';
import { Screen } from '../layout/screen';
import { useUrlParam } from '../navigation/url-params';
import { useHasRole } from '../session/session';
import type { Column } from '../tables/data-table';
import { ListSearch } from '../tables/list-search';
import { PagedTable, RowAction } from '../tables/paged-table';
import { usePaged } from '../tables/paging';
import { LinkForMiss } from './link-for-miss';

const sorts = toOptions({ hits: 'Most hits first', newest: 'Latest first' });

const columns: Column<Miss>[] = [
  {
    title: 'Path',
    cell: ({ path, domain, referrer }) => (
      <>
        <Strong ff="monospace" lineClamp={3}>
          {path}
        </Strong>
        <Caption lineClamp={2}>
          {domain}
          {referrer && ` · linked from ${referrer}`}
        </Caption>
      </>
    ),
  },
  { title: 'Hits', fitContent: true, cell: ({ hits }) => formatNumber(hits) },
  { title: 'Last seen', fitContent: true, visibleFrom: 'sm', cell: ({ lastSeen }) => <Time at={lastSeen} /> },
];

export default function MissList() {
  const [canCreateLink, canEdit] = [useHasRole('author'), useHasRole('editor')];
  const [domain, setDomain] = useUrlParam('domain');
  const [q] = useUrlParam('q');
  const [chosenSort, setSort] = useUrlParam('sort');
  const sort = chosenSort === 'newest' ? 'newest' : 'hits';
  const list = usePaged(['misses', domain, q, sort], (cursor) =>
    api.listMisses({ domain, q, sort, cursor, limit: 50 }),
  );
  const [linking, setLinking] = useState<Miss>();

  const forget = (miss: Miss) => runAction(() => api.deleteMisses({ domain: miss.domain, path: miss.path }));
  const forgetAll = () =>
    confirm({
      title: 'Forget all misses?',
      message: `Every miss on ${domain ?? 'every domain'} is forgotten. A path comes back when it is missed again.`,
      action: 'Forget them',
      run: () => api.deleteMisses({ domain }),
    });
  const actions = (miss: Miss) => (
    <>
      <Flex gap={4} direction={{ base: 'column', sm: 'row' }}>
        <RowButton aria-label={`Make a link: ${miss.path}`} onClick={() => setLinking(miss)}>
          Make a link
        </RowButton>
        {canEdit && (
          <RowButton
            aria-label={`Make a rule: ${miss.path}`}
            component={Link}
            to={`/rules/new?${new URLSearchParams({ domain: miss.domain, miss: miss.path }).toString()}`}
          >
            Make a rule
          </RowButton>
        )}
      </Flex>
      {canEdit && <RowAction verb="Forget" of={miss.path} icon={IconX} onClick={() => forget(miss)} />}
    </>
  );
  const empty = q ? (
    <EmptyState title="No miss matches this search" icon={IconSearch} />
  ) : (
    <EmptyState title="No misses" icon={IconMapQuestion}>
      When a visitor asks for an address that no link or rule answers, it shows here.
    </EmptyState>
  );
  const forgetAllButton = canEdit && !q && Boolean(list.query.data?.items.length) && (
    <SecondaryButton onClick={forgetAll}>Forget all</SecondaryButton>
  );
  return (
    <Screen
      title="Misses"
      description="Addresses that visitors asked for and nothing answered."
      actions={forgetAllButton}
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
