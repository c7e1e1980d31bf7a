import { Textarea, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { Page } from '@waypost/client';
import { useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { api } from '../api/client';
import { useDomains } from '../api/domains';
import { DomainSelect } from '../controls/domain-select';
import { notifySuccess } from '../feedback/notify';
import { QueryResult } from '../feedback/states';
import { useApiForm } from '../forms/api-form';
import { EditorLayout } from '../forms/editor-layout';
import { monospace } from '../forms/inputs';
import { Screen } from '../layout/screen';
import { useHasRole } from '../session/session';
import { Preview } from './preview';

const maxSamples = 6;

export function NewPage() {
  return (
    <Screen title="New page" description="Once it is saved, a rule can serve it.">
      <Editor />
    </Screen>
  );
}

export function StoredPage() {
  const { id = '' } = useParams();
  const query = useQuery({ queryKey: ['page', id], queryFn: () => api.getPage(id), gcTime: 0 });
  return (
    <Screen title={useHasRole('editor') ? 'Edit page' : 'Page'}>
      <QueryResult query={query}>{(page) => <Editor key={id} page={page} />}</QueryResult>
    </Screen>
  );
}

function Editor({ page }: { page?: Page }) {
  const canEdit = useHasRole('editor');
  const navigate = useNavigate();
  const form = useApiForm({
    initialValues: { title: page?.title ?? '', markdown: page?.markdown ?? '' },
    fields: ['title', 'markdown'],
    version: page?.version,
    save: async (body, precondition) => {
      await (page ? api.updatePage(page.id, body, precondition) : api.createPage(body));
      notifySuccess('The page is saved.');
      await navigate('/pages');
    },
  });
  return (
    <EditorLayout
      form={form}
      action={canEdit && 'Save page'}
      back={{ to: '/pages', name: 'pages' }}
      preview={<PagePreview body={form.values} />}
    >
      <TextInput label="Title" required autoFocus={!page} readOnly={!canEdit} {...form.input('title')} />
      <Textarea
        label="Text"
        description="Markdown. {{name}} and {{1}} stand for the captures of the rule."
        rows={16}
        resize="vertical"
        readOnly={!canEdit}
        styles={monospace.styles}
        {...form.input('markdown')}
      />
    </EditorLayout>
  );
}

function PagePreview({ body }: { body: Pick<Page, 'title' | 'markdown'> }) {
  const [host, setHost] = useState<string>();
  const layout = useDomains().data?.find((domain) => (host ? domain.host === host : domain.isDefault))?.layout;
  const [captures, setCaptures] = useState<Record<string, string>>({});
  const placeholders = `${body.title} ${body.markdown}`.matchAll(/\{\{ ?([\w-]+) ?\}\}/g);
  const names = [...new Set(Array.from(placeholders, ([, name = '']) => name))].slice(0, maxSamples);
  return (
    <Preview draft={{ ...body, layout, captures }}>
      {names.map((name) => (
        <TextInput
          key={name}
          size="xs"
          w={140}
          maxLength={100}
          aria-label={`Sample for ${name}`}
          placeholder={`Sample for ${name}`}
          onChange={({ target }) => setCaptures({ ...captures, [name]: target.value })}
        />
      ))}
      <DomainSelect size="xs" aria-label="In the layout of" value={host} onChange={setHost} />
    </Preview>
  );
}
