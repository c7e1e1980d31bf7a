import { Button, Group, Paper, SimpleGrid, Stack, Text, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useQuery } from '@tanstack/react-query';
import type { Domain } from '@waypost/client';
import { useState } from 'react';
import { api } from '../api/client';
import { fieldError } from '../api/errors';
import { DomainSelect } from '../controls/domain-select';
import { notifySuccess } from '../feedback/notify';
import { QueryResult } from '../feedback/states';
import { monospace } from '../forms/monospace';
import { SaveProblem, useSave } from '../forms/saving';
import { isEdited, UnsavedWarning } from '../forms/unsaved-warning';
import { useUrlParam } from '../navigation/url-params';
import { useHasRole } from '../session/session';
import { PagesScreen } from './pages-screen';
import { Preview } from './preview';

const sample = {
  title: 'A sample page',
  markdown: 'The layout goes around **every page**, and around the 404, 410 and password pages.',
  captures: {},
};

export function LayoutEditor() {
  const [chosen, setHost] = useUrlParam('domain');
  const host = chosen ?? 'default';
  const query = useQuery({
    queryKey: ['domain', host],
    queryFn: () => api.getDomain(host),
    gcTime: 0,
  });
  const [saved, setSaved] = useState<Domain>();
  return (
    <PagesScreen>
      <DomainSelect w="fit-content" value={chosen} onChange={setHost} />
      <QueryResult query={query}>
        {(fetched) => {
          const justSaved = saved?.host === fetched.host ? saved : undefined;
          const domain = justSaved && justSaved.version > fetched.version ? justSaved : fetched;
          return <Editor key={`${host} ${justSaved?.version ?? ''}`} domain={domain} onSaved={setSaved} />;
        }}
      </QueryResult>
    </PagesScreen>
  );
}

function Editor({ domain, onSaved }: { domain: Domain; onSaved: (domain: Domain) => void }) {
  const canEdit = useHasRole('admin');
  const form = useForm({ initialValues: { header: '', footer: '', ...domain.layout } });
  const layout = form.values.header || form.values.footer ? form.values : null;
  const save = useSave(domain.version, async (precondition) => {
    onSaved(await api.updateDomain(domain.host, { layout }, precondition));
    notifySuccess('The layout is saved.');
  });
  const part = (name: 'header' | 'footer') => ({
    resize: 'vertical' as const,
    readOnly: !canEdit,
    ...monospace,
    ...form.getInputProps(name),
    error: fieldError(save.error, `layout.${name}`),
  });
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }} style={{ alignItems: 'start' }}>
      <Paper withBorder p="md" component="form" onSubmit={save.submit}>
        <Stack>
          <Textarea
            label="Header"
            description="HTML, in which {{title}} is the page's title. Begin with <!doctype to replace Waypost's styles too."
            placeholder="<header>Example Ltd</header>"
            rows={10}
            {...part('header')}
          />
          <Textarea label="Footer" placeholder="<footer>Since 1999</footer>" rows={6} {...part('footer')} />
          <SaveProblem error={save.error} except={['layout.header', 'layout.footer']} />
          <Group justify="flex-end">
            {canEdit ? (
              <Button type="submit" loading={save.isPending}>
                Save layout
              </Button>
            ) : (
              <Text size="sm" c="dimmed">
                Only an admin can change a layout.
              </Text>
            )}
          </Group>
        </Stack>
      </Paper>
      <UnsavedWarning when={isEdited(form) && !save.isPending} />
      <Preview draft={{ ...sample, layout }} />
    </SimpleGrid>
  );
}
