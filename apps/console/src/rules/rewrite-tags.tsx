import { Code } from '@mantine/core';
import { IconPencil, IconTrash } from '@tabler/icons-react';
import type { RewriteTag } from '@waypost/client';
import { useState } from 'react';
import { api } from '../api/client';
import { AddButton } from '../controls/buttons';
import { confirmRemoval } from '../feedback/confirm';
import { Muted, StatusBadge, Strong } from '../formatting/text';
import { useApiForm } from '../forms/api-form';
import { FormDialog } from '../forms/form-dialog';
import { CodeInput } from '../forms/inputs';
import { useHasRole } from '../session/session';
import type { Column } from '../tables/data-table';
import { PagedTable, RowAction } from '../tables/paged-table';
import { usePaged } from '../tables/paging';
import { RulesScreen } from './rules-screen';

const columns: Column<RewriteTag>[] = [
  { title: 'Tag', cell: ({ name }) => <Strong ff="monospace">{`%${name}%`}</Strong> },
  { title: 'Matches', cell: ({ pattern }) => <Code>{pattern}</Code> },
];

export function RewriteTags() {
  const canEdit = useHasRole('editor');
  const list = usePaged(['rewrite-tags'], (cursor) => api.listRewriteTags({ cursor }));
  const [editing, setEditing] = useState<{ tag?: RewriteTag }>();
  const remove = ({ name }: RewriteTag) =>
    confirmRemoval('Delete', 'tag', `%${name}% can be deleted only while no rule uses it.`, () =>
      api.deleteRewriteTag(name),
    );
  const actions = (tag: RewriteTag) => {
    if (tag.builtIn) return <StatusBadge color="gray">Built in</StatusBadge>;
    if (!canEdit) return null;
    return (
      <>
        <RowAction verb="Edit" of={tag.name} icon={IconPencil} onClick={() => setEditing({ tag })} />
        <RowAction verb="Delete" of={tag.name} icon={IconTrash} onClick={() => remove(tag)} />
      </>
    );
  };
  const add = canEdit && <AddButton onClick={() => setEditing({})}>New tag</AddButton>;
  return (
    <RulesScreen actions={add}>
      <Muted>In a rule with the structure syntax, a tag stands for a piece of the path, and captures it.</Muted>
      <PagedTable list={list} idOf={(tag) => tag.name} columns={columns} actions={actions} />
      {editing && <TagDialog tag={editing.tag} onClose={() => setEditing(undefined)} />}
    </RulesScreen>
  );
}

function TagDialog({ tag, onClose }: { tag?: RewriteTag; onClose: () => void }) {
  const form = useApiForm({
    initialValues: { name: tag?.name ?? '', pattern: tag?.pattern ?? '' },
    fields: ['name', 'pattern'],
    version: tag?.version,
    save: ({ name, pattern }, precondition) =>
      tag ? api.updateRewriteTag(name, { pattern }, precondition) : api.createRewriteTag({ name, pattern }),
  });
  return (
    <FormDialog form={form} title={tag ? `Edit %${tag.name}%` : 'New tag'} action="Save tag" onClose={onClose}>
      {!tag && <CodeInput label="Name" placeholder="sku" data-autofocus {...form.input('name')} />}
      <CodeInput
        label="Matches"
        description="A regular expression. A change holds for every rule that uses the tag."
        placeholder="[A-Z]{2}[0-9]+"
        data-autofocus
        {...form.input('pattern')}
      />
    </FormDialog>
  );
}
