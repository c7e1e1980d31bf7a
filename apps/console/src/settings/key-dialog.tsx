import { MultiSelect, TextInput } from '@mantine/core';
import type { ApiKey } from '@waypost/client';
import { api } from '../api/client';
import { useDomains } from '../api/domains';
import { RadioList } from '../controls/radio-list';
import { useApiForm } from '../forms/api-form';
import { FormDialog } from '../forms/form-dialog';
import { roles } from './roles';
import type { RevealedSecret } from './secret';

export const yourlsAddress = `${location.origin}/yourls-api.php`;

const kinds = {
  standard: { label: 'Standard', description: "For Waypost's own API and command line." },
  yourls: {
    label: 'YOURLS',
    description: 'For plugins, browser extensions and apps made for YOURLS. It opens nothing else.',
  },
};

interface Props {
  apiKey?: ApiKey;
  reveal: (it: RevealedSecret) => void;
  onClose: () => void;
}

export function KeyDialog({ apiKey, reveal, onClose }: Props) {
  const hosts = useDomains().data?.map(({ host }) => host);
  const form = useApiForm({
    initialValues: {
      name: apiKey?.name ?? '',
      role: apiKey?.role ?? 'author',
      domains: apiKey?.domains ?? [],
      kind: apiKey?.kind ?? 'standard',
    },
    fields: ['name', 'domains'],
    version: apiKey?.version,
    save: async ({ kind, domains, ...rest }, precondition) => {
      const body = { ...rest, domains: domains.length > 0 ? domains : null };
      if (apiKey) return api.updateApiKey(apiKey.id, body, precondition);
      const { name, secret } = await api.createApiKey({ ...body, kind });
      reveal({ title: `The key “${name}”`, secret, yourlsAddress: kind === 'yourls' ? yourlsAddress : undefined });
    },
  });
  const [title, action] = apiKey ? ['Edit key', 'Save'] : ['New key', 'Create key'];
  return (
    <FormDialog form={form} title={title} action={action} onClose={onClose}>
      <TextInput label="Name" placeholder="Deploy script" data-autofocus {...form.input('name')} />
      {!apiKey && <RadioList label="Kind" options={kinds} {...form.getInputProps('kind')} />}
      <RadioList label="Role" options={roles} {...form.getInputProps('role')} />
      <MultiSelect
        label="Only these domains"
        placeholder={form.values.domains.length > 0 ? undefined : 'All domains'}
        data={hosts}
        searchable
        {...form.input('domains')}
      />
    </FormDialog>
  );
}
