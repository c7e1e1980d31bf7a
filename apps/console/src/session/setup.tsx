import { Button, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link, useLocation } from 'react-router';
import { api, ask } from '../api/client';
import { CredentialsForm } from './credentials-form';
import { Door } from './door';

const params = { header: { 'X-Requested-With': 'console' } };

export default function Setup() {
  // In the fragment, the token reaches no proxy's log.
  const token = useLocation().hash.slice(1);
  const setup = useQuery({ queryKey: ['setup'], queryFn: () => ask(api.GET('/v1/setup')) });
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
        You will sign in with this name and a password of 12 characters or more, and can add more people afterwards.
      </Text>
      <CredentialsForm
        action="Create admin"
        passwordKind="new-password"
        send={(values) => ask(api.POST('/v1/setup', { params, body: { ...values, token } }))}
      />
    </Door>
  );
}
