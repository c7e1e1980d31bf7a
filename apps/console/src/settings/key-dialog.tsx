import { MultiSelect, Radio, Stack, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ApiKey, VersionOptions } from '@waypost/client';
import { api } from '../api/client';
import { useDomains } from '../api/domains';
import { FormDialog } from '../forms/form-dialog';
import { RoleRadioGroup } from './roles';
import type { RevealedSecret } from './secret';

export const yourlsAddress = `${location.origin}/yourls-api.php`;

interface Props {
  apiKey?: ApiKey;
  reveal: (it: RevealedSecret) => void;
  onClose: () => void;
}

export function KeyDialog({ apiKey, reveal, onClose }: Props) {
  const hosts = useDomains().data?.map(({ host }) => host);
  const form = useForm({
    initialValues: {
      name: apiKey?.name ?? '',
      role: apiKey?.role ?? 'author',
      domains: apiKey?.domains ?? [],
      kind: apiKey?.kind ?? 'standard',
    },
  });
  const { kind, domains, ...rest } = form.values;
  const body = { ...rest, domains: domains.length > 0 ? domains : null };
  const save = async (precondition: VersionOptions) => {
    if (apiKey) {
      await api.updateApiKey(apiKey.id, body, precondition);
    } else {
      const { name, secret } = await api.createApiKey({ ...body, kind });
      reveal({ title: `The key “${name}”`, secret, yourlsAddress: kind === 'yourls' ? yourlsAddress : undefined });
    }
  };
  return (
    <FormDialog
      title={apiKey ? 'Edit key' : 'New key'}
      action={apiKey ? 'Save' : 'Create key'}
      fields={['name', 'domains']}
      version={apiKey?.version}
      save={save}
      onClose={onClose}
    >
      {(errorOf) => (
        <>
          <TextInput
            label="Name"
            placeholder="Deploy script"
            data-autofocus
            {...form.getInputProps('name')}
            error={errorOf('name')}
          />
          {!apiKey && (
            <Radio.Group label="Kind" {...form.getInputProps('kind')}>
              <Stack gap="xs" mt={6}>
                <Radio value="standard" label="Standard" description="For Waypost's own API and command line." />
                <Radio
                  value="yourls"
                  label="YOURLS"
                  description="For plugins, browser extensions and apps made for YOURLS. It opens nothing else."
                />
              </Stack>
            </Radio.Group>
          )}
          <RoleRadioGroup {...form.getInputProps('role')} />
          <MultiSelect
            label="Only these domains"
            placeholder={body.domains ? undefined : 'All domains'}
            data={hosts}
            searchable
            {...form.getInputProps('domains')}
            error={errorOf('domains')}
          />
        </>
      )}
    </FormDialog>
  );
}
