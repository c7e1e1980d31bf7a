import { Button, PasswordInput, Stack, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation, useQuery } from '@tanstack/react-query';
import { Link, useLocation } from 'react-router';
import { api, ask } from '../api/client';
import { setSession } from '../api/query-client';
import { fieldError, ProblemAlert } from '../shared/problem';
import { Door } from './door';

const params = { header: { 'X-Requested-With': 'console' } };

export default function Setup() {
  // In the fragment, the token reaches no proxy's log.
  const token = useLocation().hash.slice(1);
  const setup = useQuery({ queryKey: ['setup'], queryFn: () => ask(api.GET('/v1/setup')) });
  const form = useForm({ initialValues: { name: '', password: '' } });
  const create = useMutation({
    mutationFn: (values: typeof form.values) => ask(api.POST('/v1/setup', { params, body: { ...values, token } })),
    onSuccess: setSession,
  });
  if (setup.data?.needed === false) {
    return (
      <Door title="Waypost is set up">
        <Text size="sm">The first admin exists, so this address has done its work.</Text>
        <Button component={Link} to="/">
          Go to sign-in
        </Button>
      </Door>
    );
  }
  return (
    <Door title="Create the first admin">
      <Text size="sm" c="dimmed">
        You will sign in with this name and password, and can add more people afterwards.
      </Text>
      <form onSubmit={form.onSubmit((values) => create.mutate(values))}>
        <Stack>
          <TextInput
            label="Name"
            autoComplete="username"
            autoFocus
            required
            withAsterisk={false}
            {...form.getInputProps('name')}
            error={fieldError(create.error, 'name')}
          />
          <PasswordInput
            label="Password"
            autoComplete="new-password"
            required
            withAsterisk={false}
            {...form.getInputProps('password')}
            error={fieldError(create.error, 'password')}
          />
          <ProblemAlert error={create.error} except={['name', 'password']} />
          <Button type="submit" loading={create.isPending}>
            Create admin
          </Button>
        </Stack>
      </form>
    </Door>
  );
}
