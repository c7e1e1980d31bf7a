import { Badge, Button, Code, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { IconPencil, IconPlus, IconTrash } from '@tabler/icons-react';
import type { RewriteTag, VersionOptions } from '@waypost/client';
import { useState } from 'react';
import { api } from '../api/client';
import { confirm } from '../feedback/confirm';
import { useAction } from '../feedback/use-action';
import { FormDialog } from '../forms/form-dialog';
import { monospace } from '../forms/monospace';
import { useHasRole } from '../session/session';
import { PagedTable, RowAction } from '../tables/paged-table';
import { usePaged } from '../tables/paging';
import { RulesScreen } from './rules-screen';

export function RewriteTags() {
  const canEdit = useHasRole('editor');
  const runAction = useAction();
  const list = usePaged(['rewrite-tags'], (cursor) => api.listRewriteTags({ cursor }));
  const [editing, setEditing] = useState<{ tag?: RewriteTag }>();
  const remove = ({ name }: RewriteTag) =>
    confirm({
      title: 'Delete this tag?',
      message: `%${name}% can be deleted only while no rule uses it.`,
      action: 'Delete tag',
      onConfirm: () => runAction(() => api.deleteRewriteTag(name)),
    });
  const add = canEdit && (
    <Button leftSection={<IconPlus size={16} />} onClick={() => setEditing({})}>
      New tag
    </Button>
  );
  return (
    <RulesScreen actions={add}>
      <Text size="sm" c="dimmed">
        In a rule with the structure syntax, a tag stands for a piece of the path, and captures it.
      </Text>
      <PagedTable
        list={list}
        idOf={(tag) => tag.name}
        empty={null}
        columns={[
          {
            title: 'Tag',
            cell: (tag) => (
              <Text ff="monospace" size="sm" fw={600}>
                %{tag.name}%
              </Text>
            ),
          },
          { title: 'Matches', cell: (tag) => <Code>{tag.pattern}</Code> },
        ]}
        actions={(tag) =>
          tag.builtIn ? (
            <Badge color="gray" miw="max-content">
              Built in
            </Badge>
          ) : (
            canEdit && (
              <>
                <RowAction verb="Edit" of={tag.name} icon={IconPencil} onClick={() => setEditing({ tag })} />
                <RowAction verb="Delete" of={tag.name} icon={IconTrash} onClick={() => remove(tag)} />
              </>
            )
          )
        }
      />
      {editing && <TagDialog tag={editing.tag} onClose={() => setEditing(undefined)} />}
    </RulesScreen>
  );
}

function TagDialog({ tag, onClose }: { tag?: RewriteTag; onClose: () => void }) {
  const form = useForm({ initialValues: { name: tag?.name ?? '', pattern: tag?.pattern ?? '' } });
  const { name, pattern } = form.values;
  const save = (precondition: VersionOptions) =>
    tag ? api.updateRewriteTag(name, { pattern }, precondition) : api.createRewriteTag({ name, pattern });
  return (
    <FormDialog
      title={tag ? `Edit %${name}%` : 'New tag'}
      action="Save tag"
      fields={['name', 'pattern']}
      version={tag?.version}
      save={save}
      onClose={onClose}
    >
      {(errorOf) => (
        <>
          {!tag && (
            <TextInput
              label="Name"
              placeholder="sku"
              data-autofocus
              {...monospace}
              {...form.getInputProps('name')}
              error={errorOf('name')}
            />
          )}
          <TextInput
            label="Matches"
            description="A regular expression. A change holds for every rule that uses the tag."
            placeholder="[A-Z]{2}[0-9]+"
            data-autofocus
            {...monospace}
            {...form.getInputProps('pattern')}
            error={errorOf('pattern')}
          />
        </>
      )}
    </FormDialog>
  );
}
