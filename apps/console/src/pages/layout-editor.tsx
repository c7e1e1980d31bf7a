import { Textarea } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { Domain } from '@waypost/client';
import { useState } from 'react';
import { api } from '../api/client';
import { DomainSelect } from '../controls/domain-select';
import { notifySuccess } from '../feedback/notify';
import { QueryResult } from '../feedback/states';
import { useApiForm } from '../forms/api-form';
import { EditorLayout } from '../forms/editor-layout';
import { monospace } from '../forms/inputs';
import { useUrlParam } from '../navigation/url-params';
import { useHasRole } from '../session/session';
import { PagesScreen } from './pages-screen';
import { Preview } from './preview';

const sample = {
  title: 'A sample page',
  markdown: 'The layout goes around **every page**, and around the 404, 410 and password pages.',
  captures: {},
};

const layoutOf = ({ layout }: Pick<Domain, 'layout'>) => (layout?.header || layout?.footer ? layout : null);

export function LayoutEditor() {
  const [chosen, setHost] = useUrlParam('domain');
  const host = chosen ?? 'default';
  const query = useQuery({ queryKey: ['domain', host], queryFn: () => api.getDomain(host), gcTime: 0 });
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
  const form = useApiForm({
    initialValues: { layout: { header: '', footer: '', ...domain.layout } },
    fields: ['layout.header', 'layout.footer'],
    version: domain.version,
    save: async (values, precondition) => {
      onSaved(await api.updateDomain(domain.host, { layout: layoutOf(values) }, precondition));
      notifySuccess('The layout is saved.');
    },
  });
  const textarea = { resize: 'vertical', readOnly: !canEdit, ...monospace } as const;
  return (
    <EditorLayout
      form={form}
      action={canEdit && 'Save layout'}
      readOnlyNote="Only an admin can change a layout."
      preview={<Preview draft={{ ...sample, layout: layoutOf(form.values) }} />}
    >
      <Textarea
        label="Header"
        description="HTML, in which {{title}} is the page's title. Begin with <!doctype to replace Waypost's styles too."
        placeholder="<header>Example Ltd</header>"
        rows={10}
        {...textarea}
        {...form.input('layout.header')}
      />
      <Textarea
        label="Footer"
        placeholder="<footer>Since 1999</footer>"
        rows={6}
        {...textarea}
        {...form.input('layout.footer')}
      />
    </EditorLayout>
  );
}
