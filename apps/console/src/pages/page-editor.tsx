import { Button, Group, Paper, SimpleGrid, Stack, Textarea, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useQuery } from '@tanstack/react-query';
import type { Page } from '@waypost/client';
import { useState } from 'react';
import { Link, useNavigate, useParams } from 'react-router';
import { api } from '../api/client';
import { useDomains } from '../api/domains';
import { fieldError } from '../api/errors';
import { DomainSelect } from '../controls/domain-select';
import { notifySuccess } from '../feedback/notify';
import { QueryResult } from '../feedback/states';
import { monospace } from '../forms/monospace';
import { SaveProblem, useSave } from '../forms/saving';
import { isEdited, UnsavedWarning } from '../forms/unsaved-warning';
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
  const query = useQuery({
    queryKey: ['page', id],
    queryFn: () => api.getPage(id),
    gcTime: 0,
  });
  return (
    <Screen title={useHasRole('editor') ? 'Edit page' : 'Page'}>
      <QueryResult query={query}>{(page) => <Editor key={id} page={page} />}</QueryResult>
    </Screen>
  );
}

function Editor({ page }: { page?: Page }) {
  const canEdit = useHasRole('editor');
  const navigate = useNavigate();
  const form = useForm({ initialValues: { title: page?.title ?? '', markdown: page?.markdown ?? '' } });
  const body = form.values;
  const save = useSave(page?.version, async (precondition) => {
    await (page ? api.updatePage(page.id, body, precondition) : api.createPage(body));
    notifySuccess('The page is saved.');
    await navigate('/pages');
  });

  const [host, setHost] = useState<string>();
  const layout = useDomains().data?.find((domain) => (host ? domain.host === host : domain.isDefault))?.layout;
  const [captures, setCaptures] = useState<Record<string, string>>({});
  const placeholders = `${body.title} ${body.markdown}`.matchAll(/\{\{ ?([\w-]+) ?\}\}/g);
  const names = [...new Set(Array.from(placeholders, ([, name = '']) => name))].slice(0, maxSamples);
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }} style={{ alignItems: 'start' }}>
      <Paper withBorder p="md" component="form" onSubmit={save.submit}>
        <Stack>
          <TextInput
            label="Title"
            required
            withAsterisk={false}
            autoFocus={!page}
            readOnly={!canEdit}
            {...form.getInputProps('title')}
            error={fieldError(save.error, 'title')}
          />
          <Textarea
            label="Text"
            description="Markdown. {{name}} and {{1}} stand for the captures of the rule."
            rows={16}
            resize="vertical"
            readOnly={!canEdit}
            styles={monospace.styles}
            {...form.getInputProps('markdown')}
            error={fieldError(save.error, 'markdown')}
          />
          <SaveProblem error={save.error} except={['title', 'markdown']} />
          <Group justify="flex-end">
            <Button variant="default" component={Link} to="/pages">
              {canEdit ? 'Cancel' : 'Back to the pages'}
            </Button>
            {canEdit && (
              <Button type="submit" loading={save.isPending}>
                Save page
              </Button>
            )}
          </Group>
        </Stack>
      </Paper>
      <UnsavedWarning when={isEdited(form) && !save.isPending} />
      <Preview
        draft={{ ...body, layout, captures }}
        controls={
          <Group gap="xs">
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
          </Group>
        }
      />
    </SimpleGrid>
  );
}
