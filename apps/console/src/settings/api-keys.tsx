import { Anchor, MultiSelect, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { IconKey, IconPencil, IconTrash } from '@tabler/icons-react';
import { useState } from 'react';
import { api, ask, type Schemas } from '../api/client';
import { useDomains } from '../api/domains';
import { confirm } from '../shared/confirm';
import { FormDialog } from '../shared/form-dialog';
import { Time } from '../shared/format';
import { type Column, PagedTable, RowAction } from '../shared/paged-table';
import { usePaged } from '../shared/paging';
import { type Guard, useAct } from '../shared/saving';
import { Empty } from '../shared/states';
import { RoleBadge, RoleChoice } from './role-choice';
import { type Revealed, Secret } from './secret';
import { AddButton, SettingsScreen } from './settings-screen';

type ApiKey = Schemas['ApiKey'];

const columns: Column<ApiKey>[] = [
  {
    title: 'Name',
    cell: ({ name, domains }) => (
      <>
        <Text size="sm" fw={600}>
          {name}
        </Text>
        <Text size="xs" c="dimmed" lineClamp={2}>
          {domains?.join(', ') ?? 'All domains'}
        </Text>
      </>
    ),
  },
  { title: 'Role', tight: true, cell: ({ role }) => <RoleBadge role={role} /> },
  { title: 'Created', tight: true, minor: true, cell: ({ createdAt }) => <Time at={createdAt} dayOnly /> },
];

const about = (
  <>
    For scripts and other programs that use{' '}
    <Anchor href="/docs" target="_blank" inherit underline="always">
      the API
    </Anchor>
    .
  </>
);

export function ApiKeys() {
  const act = useAct();
  const list = usePaged(['api-keys'], (cursor) => ask(api.GET('/v1/api-keys', { params: { query: { cursor } } })));
  const [editing, setEditing] = useState<{ apiKey?: ApiKey }>();
  const [revealed, reveal] = useState<Revealed>();
  const revoke = ({ id, name }: ApiKey) =>
    confirm({
      title: 'Revoke this key?',
      message: `Whatever uses “${name}” is refused from now on. Its links stay.`,
      action: 'Revoke key',
      onConfirm: () => act(() => ask(api.DELETE('/v1/api-keys/{id}', { params: { path: { id } } }))),
    });
  const actions = (apiKey: ApiKey) => (
    <>
      <RowAction verb="Revoke" of={apiKey.name} icon={IconTrash} onClick={() => revoke(apiKey)} />
      <RowAction verb="Edit" of={apiKey.name} icon={IconPencil} onClick={() => setEditing({ apiKey })} />
    </>
  );
  const empty = (
    <Empty title="No API keys yet" icon={IconKey}>
      Give each program a key of its own, with the least role it needs.
    </Empty>
  );
  return (
    <SettingsScreen
      title="API keys"
      about={about}
      action={<AddButton onClick={() => setEditing({})}>New key</AddButton>}
    >
      <Secret revealed={revealed} onDone={() => reveal(undefined)} />
      <PagedTable list={list} columns={columns} idOf={(key) => key.id} actions={actions} empty={empty} />
      {editing && <KeyDialog apiKey={editing.apiKey} reveal={reveal} onClose={() => setEditing(undefined)} />}
    </SettingsScreen>
  );
}

function KeyDialog({
  apiKey,
  reveal,
  onClose,
}: {
  apiKey?: ApiKey;
  reveal: (it: Revealed) => void;
  onClose: () => void;
}) {
  const hosts = useDomains().data?.map(({ host }) => host);
  const form = useForm({
    initialValues: { name: apiKey?.name ?? '', role: apiKey?.role ?? 'author', domains: apiKey?.domains ?? [] },
  });
  const body = { ...form.values, domains: form.values.domains.length > 0 ? form.values.domains : null };
  const save = async (headers: Guard) => {
    if (apiKey) {
      await ask(api.PATCH('/v1/api-keys/{id}', { params: { path: { id: apiKey.id } }, body, headers }));
    } else {
      const { name, secret } = await ask(api.POST('/v1/api-keys', { body }));
      reveal({ title: `The key “${name}”`, secret });
    }
  };
  return (
    <FormDialog
      title={apiKey ? 'Edit key' : 'New key'}
      action={apiKey ? 'Save' : 'Create key'}
      fields={['name', 'domains']}
      version={apiKey?.version}
      save={save}
      onClose={onClose}
    >
      {(errorOf) => (
        <>
          <TextInput
            label="Name"
            placeholder="Deploy script"
            data-autofocus
            {...form.getInputProps('name')}
            error={errorOf('name')}
          />
          <RoleChoice {...form.getInputProps('role')} />
          <MultiSelect
            label="Only these domains"
            placeholder={body.domains ? undefined : 'All domains'}
            data={hosts}
            searchable
            {...form.getInputProps('domains')}
            error={errorOf('domains')}
          />
        </>
      )}
    </FormDialog>
  );
}
