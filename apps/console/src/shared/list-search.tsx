import { NativeSelect, type NativeSelectProps, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { useState } from 'react';
import { useSearchParams } from 'react-router';
import { useDomains } from '../api/domains';

/** A value that lives in the address bar. */
export function useAddressValue(name: string) {
  const [params, setParams] = useSearchParams();
  const set = (value: string) => {
    const next = new URLSearchParams(location.search);
    if (value) next.set(name, value);
    else next.delete(name);
    setParams(next, { replace: true });
  };
  return [params.get(name) ?? undefined, set] as const;
}

/** Keeps `q` in the address bar. */
export function ListSearch({ label }: { label: string }) {
  const [q = '', setQ] = useAddressValue('q');
  const [typing, setTyping] = useState<string>();
  const search = useDebouncedCallback(setQ, 250);
  return (
    <TextInput
      type="search"
      aria-label={label}
      placeholder={label}
      leftSection={<IconSearch size={16} aria-hidden />}
      flex="1 1 14rem"
      maxLength={500}
      value={typing ?? q}
      onChange={({ target }) => {
        setTyping(target.value);
        search(target.value);
      }}
      onBlur={() => {
        search.flush();
        setTyping(undefined);
      }}
    />
  );
}

type DomainProps = Omit<NativeSelectProps, 'onChange'> & {
  /** What the empty value stands for. Without it, the default domain. */
  blank?: string;
  onChange: (host: string) => void;
};

/** Shows only where there is a choice. */
export function DomainChoice({ blank, value, onChange, ...rest }: DomainProps) {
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
