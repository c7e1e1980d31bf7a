import { Badge, Group } from '@mantine/core';
import { IconLayout, IconPencil, IconTrash } from '@tabler/icons-react';
import type { Domain } from '@waypost/client';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { api } from '../api/client';
import { AddButton } from '../controls/buttons';
import { confirmRemoval } from '../feedback/confirm';
import { Caption, Muted, Strong } from '../formatting/text';
import { useHasRole } from '../session/session';
import type { Column } from '../tables/data-table';
import { PagedTable, RowAction } from '../tables/paged-table';
import { usePaged } from '../tables/paging';
import { DomainDialog } from './domain-dialog';
import { providerNames } from './provider-fields';
import { SettingsScreen } from './settings-screen';

const columns: Column<Domain>[] = [
  {
    title: 'Domain',
    cell: (domain) => (
      <>
        <Group gap={6}>
          <Strong>{domain.host}</Strong>
          {domain.isDefault && <Badge>Default</Badge>}
        </Group>
        <Caption>{featuresOf(domain)}</Caption>
      </>
    ),
  },
  { title: 'Home', visibleFrom: 'sm', cell: ({ homeUrl }) => homeUrl ?? <Muted inherit>Not set</Muted> },
  {
    title: 'What nothing answers goes to',
    visibleFrom: 'sm',
    cell: ({ origin, notFoundUrl }) => origin ?? notFoundUrl ?? <Muted inherit>The 404 page</Muted>,
  },
];

function featuresOf({ keyStyle, checkLinks, layout, provider }: Domain): string {
  const providerName = provider && `provider: ${providerNames[provider.type]}`;
  return [`${keyStyle} keys`, checkLinks && 'links are checked', layout && 'own layout', providerName]
    .filter(Boolean)
    .join(' · ');
}

export function Domains() {
  const isAdmin = useHasRole('admin');
  const navigate = useNavigate();
  const list = usePaged(['domains'], (cursor) => api.listDomains({ cursor }));
  const [editing, setEditing] = useState<{ domain?: Domain }>();
  const remove = ({ host }: Domain) =>
    confirmRemoval('Delete', 'domain', `${host} can be deleted only while it has no links and no rules.`, () =>
      api.deleteDomain(host),
    );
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
      <PagedTable list={list} columns={columns} idOf={(domain) => domain.host} actions={isAdmin && actions} />
      {editing && <DomainDialog domain={editing.domain} onClose={() => setEditing(undefined)} />}
    </SettingsScreen>
  );
}
