import { Button, PasswordInput, Stack, TextInput } from '@mantine/core';
import type { Me } from '@waypost/client';
import { setSession } from '../api/query-client';
import { ProblemAlert } from '../feedback/problem-alert';
import { useApiForm } from '../forms/api-form';

interface Props {
  action: string;
  passwordKind: 'current-password' | 'new-password';
  send: (credentials: { name: string; password: string }) => Promise<Me>;
}

/** A name and password form that starts a session. */
export function CredentialsForm({ action, passwordKind, send }: Props) {
  const form = useApiForm({
    initialValues: { name: '', password: '' },
    fields: ['name', 'password'],
    save: (credentials) => send(credentials).then(setSession),
  });
  return (
    <form onSubmit={form.submit}>
      <Stack>
        <TextInput label="Name" autoComplete="username" autoFocus required {...form.input('name')} />
        <PasswordInput label="Password" autoComplete={passwordKind} required {...form.input('password')} />
        <ProblemAlert error={form.error} except={form.fields} />
        <Button type="submit" loading={form.isPending}>
          {action}
        </Button>
      </Stack>
    </form>
  );
}
