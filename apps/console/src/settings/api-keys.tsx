import { Anchor, Badge, Group } from '@mantine/core';
import { IconKey, IconPencil, IconTrash } from '@tabler/icons-react';
import type { ApiKey } from '@waypost/client';
import { useState } from 'react';
import { api } from '../api/client';
import { AddButton } from '../controls/buttons';
import { CopyButton } from '../controls/copy-button';
import { confirmRemoval } from '../feedback/confirm';
import { EmptyState } from '../feedback/states';
import { Time } from '../formatting/format';
import { Caption, Strong } from '../formatting/text';
import type { Column } from '../tables/data-table';
import { PagedTable, RowAction } from '../tables/paged-table';
import { usePaged } from '../tables/paging';
import { KeyDialog, yourlsAddress } from './key-dialog';
import { RoleBadge } from './roles';
import { type RevealedSecret, Secret } from './secret';
import { SettingsScreen } from './settings-screen';

const columns: Column<ApiKey>[] = [
  {
    title: 'Name',
    cell: ({ name, kind, domains }) => (
      <>
        <Group gap={6}>
          <Strong>{name}</Strong>
          {kind === 'yourls' && <Badge color="grape">YOURLS</Badge>}
        </Group>
        <Caption lineClamp={2}>{domains?.join(', ') ?? 'All domains'}</Caption>
        {kind === 'yourls' && (
          <Group gap={4} wrap="nowrap" fz="xs" c="dimmed">
            {yourlsAddress}
            <CopyButton text={yourlsAddress} iconLabel={`Copy the API address: ${name}`} />
          </Group>
        )}
      </>
    ),
  },
  { title: 'Role', fitContent: true, cell: ({ role }) => <RoleBadge role={role} /> },
  { title: 'Created', fitContent: true, visibleFrom: 'sm', cell: ({ createdAt }) => <Time at={createdAt} dateOnly /> },
];

const description = (
  <>
    For scripts and other programs that use{' '}
    <Anchor href="/docs" target="_blank" inherit underline="always">
      the API
    </Anchor>
    .
  </>
);

export function ApiKeys() {
  const list = usePaged(['api-keys'], (cursor) => api.listApiKeys({ cursor }));
  const [editing, setEditing] = useState<{ apiKey?: ApiKey }>();
  const [revealed, reveal] = useState<RevealedSecret>();
  const revoke = ({ id, name }: ApiKey) =>
    confirmRemoval('Revoke', 'key', `Whatever uses “${name}” is refused from now on. Its links stay.`, () =>
      api.revokeApiKey(id),
    );
  const actions = (apiKey: ApiKey) => (
    <>
      <RowAction verb="Revoke" of={apiKey.name} icon={IconTrash} onClick={() => revoke(apiKey)} />
      <RowAction verb="Edit" of={apiKey.name} icon={IconPencil} onClick={() => setEditing({ apiKey })} />
    </>
  );
  const empty = (
    <EmptyState title="No API keys yet" icon={IconKey}>
      Give each program a key of its own, with the least role it needs.
    </EmptyState>
  );
  return (
    <SettingsScreen
      title="API keys"
      description={description}
      action={<AddButton onClick={() => setEditing({})}>New key</AddButton>}
    >
      <Secret revealed={revealed} onDone={() => reveal(undefined)} />
      <PagedTable list={list} columns={columns} idOf={(key) => key.id} actions={actions} empty={empty} />
      {editing && <KeyDialog apiKey={editing.apiKey} reveal={reveal} onClose={() => setEditing(undefined)} />}
    </SettingsScreen>
  );
}
