import { Alert, Button, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link, useLocation, useMatch } from 'react-router';
import { api } from '../api/client';
import { Muted } from '../formatting/text';
import { AuthLayout } from './auth-layout';
import { CredentialsForm } from './credentials-form';

/** Shown at any URL while nobody is signed in, so the requested screen appears right after the sign-in. */
export default function AuthScreen() {
  const needed = useQuery({ queryKey: ['setup'], queryFn: () => api.getSetup() }).data?.needed;
  const atSetup = useMatch('setup');
  if (!atSetup) return <SignIn noAdmin={needed === true} />;
  return needed === false ? <AlreadySetUp /> : <Setup />;
}

function SignIn({ noAdmin }: { noAdmin: boolean }) {
  return (
    <AuthLayout title="Sign in">
      {noAdmin && (
        <Alert role="note">There is no admin yet. Open the setup address that Waypost printed when it started.</Alert>
      )}
      <CredentialsForm action="Sign in" passwordKind="current-password" send={(body) => api.signIn(body)} />
    </AuthLayout>
  );
}

function Setup() {
  // The token is in the fragment so that it never reaches a proxy's log.
  const token = useLocation().hash.slice(1);
  return (
    <AuthLayout title="Create the first admin">
      <Muted>
        You will sign in with this name and a password of 12 characters or more, and can add more people afterwards.
      </Muted>
      <CredentialsForm
        action="Create admin"
        passwordKind="new-password"
        send={(values) => api.createFirstAdmin({ ...values, token })}
      />
    </AuthLayout>
  );
}

function AlreadySetUp() {
  return (
    <AuthLayout title="Waypost is set up">
      <Text size="sm">The first admin exists, so this address has done its work.</Text>
      <Button component={Link} to="/">
        Go to sign-in
      </Button>
    </AuthLayout>
  );
}
