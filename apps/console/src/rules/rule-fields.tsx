import { Input, NativeSelect, SegmentedControl, SimpleGrid, Stack } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import { useQuery } from '@tanstack/react-query';
import { api } from '../api/client';
import { messageOf } from '../api/errors';
import { DomainSelect } from '../controls/domain-select';
import { CodeInput } from '../forms/inputs';
import { toOptions } from '../forms/options';
import { consoleLimits } from '../limits';
import type { Draft } from './draft';
import { RuleOptions } from './rule-options';

interface Props {
  form: UseFormReturnType<Draft>;
  errorOf: (field: string) => string | undefined;
}

const syntaxes = {
  path: {
    label: 'Path',
    from: '/old/*',
    to: '/new/:splat',
    help: ':name takes one segment, and * takes anything, as :splat.',
  },
  structure: {
    label: 'Structure',
    from: '/%year%/%postname%/',
    to: '/blog/%postname%',
    help: "A permalink structure, with WordPress's tags or your own.",
  },
  regex: {
    label: 'Regex',
    from: 'writer/([^/]+)/?$',
    to: '/author/$1',
    help: 'RE2, on the path without its outer slashes unless it begins with one.',
  },
};

const actions = [
  { value: 'redirect', label: 'Redirect' },
  { value: 'rewrite', label: 'Serve from the origin' },
  { value: 'page', label: 'Serve a page' },
  { value: 'gone', label: 'Answer 410 Gone' },
];

const statuses = [
  { value: '301', label: '301 Permanent' },
  { value: '302', label: '302 Temporary' },
  { value: '303', label: '303 See other' },
  { value: '307', label: '307 Temporary, same method' },
  { value: '308', label: '308 Permanent, same method' },
];

const positions = toOptions({ bottom: 'After the links', top: 'Before the links' });

export function RuleFields({ form, errorOf, isNew }: Props & { isNew: boolean }) {
  const { syntax, type, domain, pattern } = form.values;
  const { from, to, help } = syntaxes[syntax];
  return (
    <Stack>
      {isNew && <DomainSelect label="Domain" value={domain} onChange={(host) => form.setFieldValue('domain', host)} />}
      <Input.Wrapper label="Syntax" labelElement="div">
        <SegmentedControl fullWidth aria-label="Syntax" data={toOptions(syntaxes)} {...form.getInputProps('syntax')} />
      </Input.Wrapper>
      <CodeInput
        label="Pattern"
        description={help}
        placeholder={from}
        autoFocus={!pattern}
        {...form.getInputProps('pattern')}
        error={errorOf('pattern')}
      />
      <SimpleGrid cols={2}>
        <NativeSelect label="Action" data={actions} {...form.getInputProps('type')} />
        {type === 'redirect' && <NativeSelect label="Status" data={statuses} {...form.getInputProps('status')} />}
      </SimpleGrid>
      {(type === 'redirect' || type === 'rewrite') && (
        <CodeInput
          label="Target"
          description={
            type === 'redirect' ? 'A path or a URL. It may use the captures.' : 'The path to ask the origin for.'
          }
          placeholder={to}
          required
          {...form.getInputProps('to')}
          error={errorOf('action')}
        />
      )}
      {type === 'page' && <PageSelect form={form} errorOf={errorOf} />}
      <NativeSelect label="Tried" data={positions} {...form.getInputProps('position')} />
      <RuleOptions form={form} />
    </Stack>
  );
}

function PageSelect({ form, errorOf }: Props) {
  const { data, error } = useQuery({
    queryKey: ['page-choices'],
    queryFn: () => api.listPages({ limit: consoleLimits.pageOptions }),
  });
  const pages = data?.items.map(({ id, title }) => ({ value: id, label: title })) ?? [];
  return (
    <NativeSelect
      label="Page"
      description={data?.items.length === 0 && 'There is none yet. Write one under Pages first.'}
      data={[{ value: '', label: 'Choose a page' }, ...pages]}
      required
      {...form.getInputProps('pageId')}
      error={errorOf('action') ?? (error && messageOf(error))}
    />
  );
}
