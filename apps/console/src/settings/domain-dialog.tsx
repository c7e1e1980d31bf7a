import { Checkbox, NativeSelect, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { Domain, VersionOptions } from '@waypost/client';
import { api } from '../api/client';
import { FormDialog } from '../forms/form-dialog';
import { monospace } from '../forms/monospace';
import { ProviderFields, providerFields, providerOf, providerValues } from './provider-fields';

const keyStyles = [
  { value: 'random', label: 'Random' },
  { value: 'sequential', label: 'Sequential' },
  { value: 'numeric', label: 'Numeric' },
];

const addresses = [
  ['homeUrl', 'Home address', 'Where a visit to / goes.'],
  ['notFoundUrl', 'Not-found address', 'Where a visit goes that nothing else answers.'],
  ['origin', 'Origin', 'A site behind Waypost. It gets the rewrites, and whatever no link or rule answers.'],
] as const;

export function DomainDialog({ domain, onClose }: { domain?: Domain; onClose: () => void }) {
  const form = useForm({
    initialValues: {
      host: domain?.host ?? '',
      keyStyle: domain?.keyStyle ?? 'random',
      homeUrl: domain?.homeUrl ?? '',
      notFoundUrl: domain?.notFoundUrl ?? '',
      origin: domain?.origin ?? '',
      siteFirst: domain?.siteFirst ?? false,
      preserveHost: domain?.preserveHost ?? false,
      checkLinks: domain?.checkLinks ?? false,
      provider: providerValues(domain?.provider),
    },
  });
  const { host, homeUrl, notFoundUrl, origin, provider, ...rest } = form.values;
  const body = {
    ...rest,
    homeUrl: homeUrl || null,
    notFoundUrl: notFoundUrl || null,
    origin: origin || null,
    provider: providerOf(provider),
  };
  const save = (precondition: VersionOptions) =>
    domain ? api.updateDomain(host, body, precondition) : api.createDomain({ ...body, host });
  const checkbox = (field: keyof typeof rest) => form.getInputProps(field, { type: 'checkbox' });
  return (
    <FormDialog
      title={domain ? `Edit ${host}` : 'Add a domain'}
      action={domain ? 'Save' : 'Add domain'}
      fields={['host', 'homeUrl', 'notFoundUrl', 'origin', ...providerFields]}
      version={domain?.version}
      save={save}
      onClose={onClose}
    >
      {(errorOf) => (
        <>
          {!domain && (
            <TextInput
              label="Host"
              placeholder="go.example.com"
              data-autofocus
              {...monospace}
              {...form.getInputProps('host')}
              error={errorOf('host')}
            />
          )}
          <NativeSelect label="Generated keys" data={keyStyles} data-autofocus {...form.getInputProps('keyStyle')} />
          {addresses.map(([field, label, description]) => (
            <TextInput
              key={field}
              label={label}
              description={description}
              inputMode="url"
              {...monospace}
              {...form.getInputProps(field)}
              error={errorOf(field)}
            />
          ))}
          {origin && (
            <>
              <Checkbox
                label="Ask the origin first"
                description="Links then answer only where it gives 404."
                {...checkbox('siteFirst')}
              />
              <Checkbox
                label="Send it the visitor's Host header"
                description="WordPress needs this."
                {...checkbox('preserveHost')}
              />
            </>
          )}
          <Checkbox
            label="Check links"
            description="Visits the destinations on a schedule, and flags the broken ones."
            {...checkbox('checkLinks')}
          />
          <ProviderFields
            stored={domain?.provider}
            values={provider}
            onChange={(values) => form.setFieldValue('provider', values)}
            errorOf={errorOf}
          />
        </>
      )}
    </FormDialog>
  );
}
