import { Badge, Group, Text } from '@mantine/core';
import { IconLayout, IconPencil, IconTrash } from '@tabler/icons-react';
import type { Domain } from '@waypost/client';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { api } from '../api/client';
import { confirm } from '../feedback/confirm';
import { useAction } from '../feedback/use-action';
import { useHasRole } from '../session/session';
import { type Column, PagedTable, RowAction } from '../tables/paged-table';
import { usePaged } from '../tables/paging';
import { DomainDialog } from './domain-dialog';
import { providerNames } from './provider-fields';
import { AddButton, SettingsScreen } from './settings-screen';

const columns: Column<Domain>[] = [
  {
    title: 'Domain',
    cell: ({ host, isDefault, keyStyle, checkLinks, layout, provider }) => (
      <>
        <Group gap={6}>
          <Text size="sm" fw={600}>
            {host}
          </Text>
          {isDefault && <Badge>Default</Badge>}
        </Group>
        <Text size="xs" c="dimmed">
          {[
            `${keyStyle} keys`,
            checkLinks && 'links are checked',
            layout && 'own layout',
            provider && `provider: ${providerNames[provider.type]}`,
          ]
            .filter(Boolean)
            .join(' · ')}
        </Text>
      </>
    ),
  },
  {
    title: 'Home',
    hideOnPhone: true,
    cell: ({ homeUrl }) =>
      homeUrl ?? (
        <Text inherit c="dimmed">
          Not set
        </Text>
      ),
  },
  {
    title: 'What nothing answers goes to',
    hideOnPhone: true,
    cell: ({ origin, notFoundUrl }) =>
      origin ??
      notFoundUrl ?? (
        <Text inherit c="dimmed">
          The 404 page
        </Text>
      ),
  },
];

export function Domains() {
  const isAdmin = useHasRole('admin');
  const runAction = useAction();
  const navigate = useNavigate();
  const list = usePaged(['domains'], (cursor) => api.listDomains({ cursor }));
  const [editing, setEditing] = useState<{ domain?: Domain }>();
  const remove = ({ host }: Domain) =>
    confirm({
      title: 'Delete this domain?',
      message: `${host} can be deleted only while it has no links and no rules.`,
      action: 'Delete domain',
      onConfirm: () => runAction(() => api.deleteDomain(host)),
    });
  const actions = (domain: Domain) => (
    <>
      {!domain.isDefault && (
        <RowAction verb="Delete" of={domain.host} icon={IconTrash} onClick={() => remove(domain)} />
      )}
      <RowAction
        verb="Layout"
        of={domain.host}
        icon={IconLayout}
        onClick={() => void navigate(`/pages/layout?domain=${encodeURIComponent(domain.host)}`)}
      />
      <RowAction verb="Edit" of={domain.host} icon={IconPencil} onClick={() => setEditing({ domain })} />
    </>
  );
  return (
    <SettingsScreen
      title="Domains"
      description="Each has its own links and rules. Point its DNS at Waypost, or at the proxy in front."
      action={isAdmin && <AddButton onClick={() => setEditing({})}>Add a domain</AddButton>}
    >
      <PagedTable
        list={list}
        columns={columns}
        idOf={(domain) => domain.host}
        actions={isAdmin && actions}
        empty={null}
      />
      {editing && <DomainDialog domain={editing.domain} onClose={() => setEditing(undefined)} />}
    </SettingsScreen>
  );
}
