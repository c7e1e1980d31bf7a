import { PasswordInput, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { IconPencil, IconTrash } from '@tabler/icons-react';
import type { Person, VersionOptions } from '@waypost/client';
import { useState } from 'react';
import { api } from '../api/client';
import { confirm } from '../feedback/confirm';
import { useAction } from '../feedback/use-action';
import { Time } from '../formatting/format';
import { FormDialog } from '../forms/form-dialog';
import { useMe } from '../session/session';
import { PagedTable, RowAction } from '../tables/paged-table';
import { usePaged } from '../tables/paging';
import { RoleBadge, RoleRadioGroup } from './roles';
import { AddButton, SettingsScreen } from './settings-screen';

export function People() {
  const me = useMe();
  const runAction = useAction();
  const list = usePaged(['people'], (cursor) => api.listPeople({ cursor }));
  const [editing, setEditing] = useState<{ person?: Person }>();
  const remove = ({ id, name }: Person) =>
    confirm({
      title: 'Remove this person?',
      message: `${name} is signed out at once. Their links and history stay.`,
      action: 'Remove person',
      onConfirm: () => runAction(() => api.deletePerson(id)),
    });
  return (
    <SettingsScreen
      title="People"
      description="Who can sign in to this console."
      action={<AddButton onClick={() => setEditing({})}>Add a person</AddButton>}
    >
      <PagedTable
        list={list}
        idOf={(person) => person.id}
        empty={null}
        columns={[
          {
            title: 'Name',
            cell: ({ id, name }) => (
              <Text size="sm" fw={600}>
                <bdi>{name}</bdi>{' '}
                {id === me.id && (
                  <Text span inherit c="dimmed" fw={400}>
                    (you)
                  </Text>
                )}
              </Text>
            ),
          },
          { title: 'Role', fitContent: true, cell: ({ role }) => <RoleBadge role={role} /> },
          {
            title: 'Added',
            fitContent: true,
            hideOnPhone: true,
            cell: ({ createdAt }) => <Time at={createdAt} dateOnly />,
          },
        ]}
        actions={(person) => (
          <>
            {person.id !== me.id && (
              <RowAction verb="Remove" of={person.name} icon={IconTrash} onClick={() => remove(person)} />
            )}
            <RowAction verb="Edit" of={person.name} icon={IconPencil} onClick={() => setEditing({ person })} />
          </>
        )}
      />
      {editing && <PersonDialog person={editing.person} onClose={() => setEditing(undefined)} />}
    </SettingsScreen>
  );
}

function PersonDialog({ person, onClose }: { person?: Person; onClose: () => void }) {
  const isMe = useMe().id === person?.id;
  const form = useForm({ initialValues: { name: person?.name ?? '', role: person?.role ?? 'author', password: '' } });
  const body = form.values;
  const save = (precondition: VersionOptions) =>
    person
      ? api.updatePerson(person.id, { ...body, password: body.password || undefined }, precondition)
      : api.createPerson(body);
  return (
    <FormDialog
      title={person ? 'Edit person' : 'Add a person'}
      action={person ? 'Save' : 'Add person'}
      fields={['name', 'password']}
      version={person?.version}
      save={save}
      onClose={onClose}
    >
      {(errorOf) => (
        <>
          <TextInput
            label="Name"
            autoComplete="off"
            data-autofocus
            {...form.getInputProps('name')}
            error={errorOf('name')}
          />
          {!isMe && (
            <PasswordInput
              label={person ? 'New password' : 'Password'}
              description={
                person
                  ? 'Leave it empty to keep theirs. A new one signs them out.'
                  : 'At least 12 characters. They can change it later.'
              }
              autoComplete="new-password"
              {...form.getInputProps('password')}
              error={errorOf('password')}
            />
          )}
          <RoleRadioGroup {...form.getInputProps('role')} />
        </>
      )}
    </FormDialog>
  );
}
