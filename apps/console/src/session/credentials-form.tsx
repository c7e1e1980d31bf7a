import { Button, PasswordInput, Stack, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import type { Me } from '@waypost/client';
import { fieldError } from '../api/errors';
import { setSession } from '../api/query-client';
import { ProblemAlert } from '../feedback/problem-alert';

interface Props {
  action: string;
  passwordKind: 'current-password' | 'new-password';
  send: (credentials: { name: string; password: string }) => Promise<Me>;
}

/** A name and password form that starts a session. */
export function CredentialsForm({ action, passwordKind, send }: Props) {
  const form = useForm({ initialValues: { name: '', password: '' } });
  const { mutate, error, isPending } = useMutation({ mutationFn: send, onSuccess: setSession });
  const field = (name: string) => ({
    ...form.getInputProps(name),
    error: fieldError(error, name),
    required: true,
    withAsterisk: false,
  });
  return (
    <form onSubmit={form.onSubmit((values) => mutate(values))}>
      <Stack>
        <TextInput label="Name" autoComplete="username" autoFocus {...field('name')} />
        <PasswordInput label="Password" autoComplete={passwordKind} {...field('password')} />
        <ProblemAlert error={error} except={['name', 'password']} />
        <Button type="submit" loading={isPending}>
          {action}
        </Button>
      </Stack>
    </form>
  );
}
