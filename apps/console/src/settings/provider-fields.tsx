import { Fieldset, NativeSelect, PasswordInput, SimpleGrid, Stack } from '@mantine/core';
import type { Domain, DomainChanges } from '@waypost/client';
import { CodeInput, UrlInput } from '../forms/inputs';
import { toOptions } from '../forms/options';

type Provider = NonNullable<Domain['provider']>;

export const providerNames: Record<Provider['type'], string> = {
  dlvrit: 'dlvr.it',
  bitly: 'Bitly',
  yourls: 'A YOURLS server',
};

export const providerFields = ['provider.token', 'provider.endpoint', 'provider.domain', 'provider.groupGuid'] as const;

export function providerValues(provider?: Provider | null) {
  const { type = '', endpoint, domain, groupGuid } = provider ?? {};
  return { type, token: '', endpoint: endpoint ?? '', domain: domain ?? '', groupGuid: groupGuid ?? '' };
}

type Values = ReturnType<typeof providerValues>;

export function providerOf({ type, token, endpoint, domain, groupGuid }: Values): DomainChanges['provider'] {
  if (type === '') return null;
  const ofBitly = type === 'bitly' && { domain: domain || null, groupGuid: groupGuid || null };
  return { type: type as Provider['type'], token: token || undefined, endpoint: endpoint || null, ...ofBitly };
}

interface Props {
  stored?: Provider | null;
  values: Values;
  onChange: (values: Values) => void;
  input: (field: (typeof providerFields)[number]) => object;
}

export function ProviderFields({ stored, values, onChange, input }: Props) {
  // One service's token and endpoint must not be sent to another.
  const choose = (type: string) =>
    onChange(type === stored?.type ? providerValues(stored) : { ...providerValues(), type });
  const keepsToken = stored?.type === values.type && (stored.endpoint ?? '') === values.endpoint;
  return (
    <Fieldset legend="Outside shortener" miw={0}>
      <Stack gap="xs">
        <NativeSelect
          label="Provider"
          description="POST /v1/shortlinks then gives its links, or Waypost's own when it fails."
          data={toOptions({ '': 'None', ...providerNames })}
          value={values.type}
          onChange={({ target }) => choose(target.value)}
        />
        {values.type !== '' && (
          <>
            <UrlInput
              label="Endpoint"
              placeholder={values.type === 'yourls' ? 'https://sho.example/yourls-api.php' : "The service's own"}
              {...input('provider.endpoint')}
            />
            <PasswordInput
              label="Token"
              description={keepsToken ? 'Left empty, the present one stays.' : 'It is never shown again.'}
              autoComplete="new-password"
              {...input('provider.token')}
            />
          </>
        )}
        {values.type === 'bitly' && (
          <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs">
            <CodeInput label="Branded domain" placeholder="Optional" {...input('provider.domain')} />
            <CodeInput label="Group GUID" placeholder="Optional" {...input('provider.groupGuid')} />
          </SimpleGrid>
        )}
      </Stack>
    </Fieldset>
  );
}
