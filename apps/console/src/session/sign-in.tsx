import { Alert } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { api, ask } from '../api/client';
import { CredentialsForm } from './credentials-form';
import { Door } from './door';

const params = { header: { 'X-Requested-With': 'console' } };

export default function SignIn() {
  const setup = useQuery({ queryKey: ['setup'], queryFn: () => ask(api.GET('/v1/setup')) });
  return (
    <Door title="Sign in">
      {setup.data?.needed && (
        <Alert role="note">There is no admin yet. Open the setup address that Waypost printed when it started.</Alert>
      )}
      <CredentialsForm
        action="Sign in"
        passwordKind="current-password"
        send={(body) => ask(api.POST('/v1/session', { params, body }))}
      />
    </Door>
  );
}
