import { PasswordInput, TextInput } from '@mantine/core';
import { IconPencil, IconTrash } from '@tabler/icons-react';
import type { Person } from '@waypost/client';
import { useState } from 'react';
import { api } from '../api/client';
import { AddButton } from '../controls/buttons';
import { RadioList } from '../controls/radio-list';
import { confirmRemoval } from '../feedback/confirm';
import { Time } from '../formatting/format';
import { Muted, Strong } from '../formatting/text';
import { useApiForm } from '../forms/api-form';
import { FormDialog } from '../forms/form-dialog';
import { useMe } from '../session/session';
import type { Column } from '../tables/data-table';
import { PagedTable, RowAction } from '../tables/paged-table';
import { usePaged } from '../tables/paging';
import { RoleBadge, roles } from './roles';
import { SettingsScreen } from './settings-screen';

const columns: Column<Person>[] = [
  { title: 'Name', cell: (person) => <Name person={person} /> },
  { title: 'Role', fitContent: true, cell: ({ role }) => <RoleBadge role={role} /> },
  { title: 'Added', fitContent: true, visibleFrom: 'sm', cell: ({ createdAt }) => <Time at={createdAt} dateOnly /> },
];

function Name({ person: { id, name } }: { person: Person }) {
  const isMe = useMe().id === id;
  return (
    <Strong>
      <bdi>{name}</bdi>{' '}
      {isMe && (
        <Muted span fw={400}>
          (you)
        </Muted>
      )}
    </Strong>
  );
}

export function People() {
  const me = useMe();
  const list = usePaged(['people'], (cursor) => api.listPeople({ cursor }));
  const [editing, setEditing] = useState<{ person?: Person }>();
  const remove = ({ id, name }: Person) =>
    confirmRemoval('Remove', 'person', `${name} is signed out at once. Their links and history stay.`, () =>
      api.deletePerson(id),
    );
  const actions = (person: Person) => (
    <>
      {person.id !== me.id && (
        <RowAction verb="Remove" of={person.name} icon={IconTrash} onClick={() => remove(person)} />
      )}
      <RowAction verb="Edit" of={person.name} icon={IconPencil} onClick={() => setEditing({ person })} />
    </>
  );
  return (
    <SettingsScreen
      title="People"
      description="Who can sign in to this console."
      action={<AddButton onClick={() => setEditing({})}>Add a person</AddButton>}
    >
      <PagedTable list={list} columns={columns} idOf={(person) => person.id} actions={actions} />
      {editing && <PersonDialog person={editing.person} onClose={() => setEditing(undefined)} />}
    </SettingsScreen>
  );
}

function PersonDialog({ person, onClose }: { person?: Person; onClose: () => void }) {
  const isMe = useMe().id === person?.id;
  const form = useApiForm({
    initialValues: { name: person?.name ?? '', role: person?.role ?? 'author', password: '' },
    fields: ['name', 'password'],
    version: person?.version,
    save: (body, precondition) =>
      person
        ? api.updatePerson(person.id, { ...body, password: body.password || undefined }, precondition)
        : api.createPerson(body),
  });
  const [title, action] = person ? ['Edit person', 'Save'] : ['Add a person', 'Add person'];
  return (
    <FormDialog form={form} title={title} action={action} onClose={onClose}>
      <TextInput label="Name" autoComplete="off" data-autofocus {...form.input('name')} />
      {!isMe && (
        <PasswordInput
          label={person ? 'New password' : 'Password'}
          description={
            person
              ? 'Leave it empty to keep theirs. A new one signs them out.'
              : 'At least 12 characters. They can change it later.'
          }
          autoComplete="new-password"
          {...form.input('password')}
        />
      )}
      <RadioList label="Role" options={roles} {...form.getInputProps('role')} />
    </FormDialog>
  );
}
