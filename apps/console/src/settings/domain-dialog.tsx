import { Checkbox, NativeSelect } from '@mantine/core';
import type { Domain } from '@waypost/client';
import { api } from '../api/client';
import { useApiForm } from '../forms/api-form';
import { FormDialog } from '../forms/form-dialog';
import { CodeInput, UrlInput } from '../forms/inputs';
import { toOptions } from '../forms/options';
import { ProviderFields, providerFields, providerOf, providerValues } from './provider-fields';

const keyStyles = toOptions({ random: 'Random', sequential: 'Sequential', numeric: 'Numeric' });

const addresses = [
  ['homeUrl', 'Home address', 'Where a visit to / goes.'],
  ['notFoundUrl', 'Not-found address', 'Where a visit goes that nothing else answers.'],
  ['origin', 'Origin', 'A site behind Waypost. It gets the rewrites, and whatever no link or rule answers.'],
] as const;

export function DomainDialog({ domain, onClose }: { domain?: Domain; onClose: () => void }) {
  const form = useApiForm({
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
    fields: ['host', 'homeUrl', 'notFoundUrl', 'origin', ...providerFields],
    version: domain?.version,
    save: ({ host, homeUrl, notFoundUrl, origin, provider, ...rest }, precondition) => {
      const urls = { homeUrl: homeUrl || null, notFoundUrl: notFoundUrl || null, origin: origin || null };
      const body = { ...rest, ...urls, provider: providerOf(provider) };
      return domain ? api.updateDomain(host, body, precondition) : api.createDomain({ ...body, host });
    },
  });
  const { host, origin, provider } = form.values;
  const checkbox = (field: keyof typeof form.values) => form.getInputProps(field, { type: 'checkbox' });
  const [title, action] = domain ? [`Edit ${host}`, 'Save'] : ['Add a domain', 'Add domain'];
  return (
    <FormDialog form={form} title={title} action={action} onClose={onClose}>
      {!domain && <CodeInput label="Host" placeholder="go.example.com" data-autofocus {...form.input('host')} />}
      <NativeSelect label="Generated keys" data={keyStyles} data-autofocus {...form.getInputProps('keyStyle')} />
      {addresses.map(([field, label, description]) => (
        <UrlInput key={field} label={label} description={description} {...form.input(field)} />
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
        input={form.input}
      />
    </FormDialog>
  );
}
