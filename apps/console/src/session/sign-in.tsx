import { Button, PasswordInput, Stack, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import { api, ask } from '../api/client';
import { setSession } from '../api/query-client';
import { fieldError, ProblemAlert } from '../shared/problem';
import { Door } from './door';

const params = { header: { 'X-Requested-With': 'console' } };

export default function SignIn() {
  const form = useForm({ initialValues: { name: '', password: '' } });
  const signIn = useMutation({
    mutationFn: (body: typeof form.values) => ask(api.POST('/v1/session', { params, body })),
    onSuccess: setSession,
  });
  return (
    <Door title="Sign in">
      <form onSubmit={form.onSubmit((values) => signIn.mutate(values))}>
        <Stack>
          <TextInput
            label="Name"
            autoComplete="username"
            autoFocus
            required
            withAsterisk={false}
            {...form.getInputProps('name')}
            error={fieldError(signIn.error, 'name')}
          />
          <PasswordInput
            label="Password"
            autoComplete="current-password"
            required
            withAsterisk={false}
            {...form.getInputProps('password')}
            error={fieldError(signIn.error, 'password')}
          />
          <ProblemAlert error={signIn.error} except={['name', 'password']} />
          <Button type="submit" loading={signIn.isPending}>
            Sign in
          </Button>
        </Stack>
      </form>
    </Door>
  );
}
