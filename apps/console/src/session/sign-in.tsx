import { Alert, Button, PasswordInput, Stack, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation, useQuery } from '@tanstack/react-query';
import { api, ask } from '../api/client';
import { setSession } from '../api/query-client';
import { fieldError, ProblemAlert } from '../shared/problem';
import { Door } from './door';

const params = { header: { 'X-Requested-With': 'console' } };

export default function SignIn() {
  const setup = useQuery({ queryKey: ['setup'], queryFn: () => ask(api.GET('/v1/setup')) });
  const form = useForm({ initialValues: { name: '', password: '' } });
  const signIn = useMutation({
    mutationFn: (body: typeof form.values) => ask(api.POST('/v1/session', { params, body })),
    onSuccess: setSession,
  });
  return (
    <Door title="Sign in">
      {setup.data?.needed && (
        <Alert role="note">There is no admin yet. Open the setup address that Waypost printed when it started.</Alert>
      )}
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
