import { NativeSelect, type NativeSelectProps } from '@mantine/core';
import { useDomains } from '../api/domains';

type DomainProps = Omit<NativeSelectProps, 'onChange'> & {
  /** The label of the empty option. Without it, an empty value selects the default domain. */
  blank?: string;
  onChange: (host: string) => void;
};

/** Renders nothing unless there are at least two domains. */
export function DomainSelect({ blank, value, onChange, ...rest }: DomainProps) {
  const domains = useDomains().data ?? [];
  if (domains.length < 2) return null;
  const hosts = domains.map(({ host }) => host);
  return (
    <NativeSelect
      aria-label="Domain"
      data={blank ? [{ value: '', label: blank }, ...hosts] : hosts}
      value={value ?? (blank ? '' : domains.find(({ isDefault }) => isDefault)?.host)}
      onChange={({ target }) => onChange(target.value)}
      {...rest}
    />
  );
}
