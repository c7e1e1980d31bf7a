import { Button, Paper, PasswordInput, Stack, Title } from '@mantine/core';
import { useForm } from '@mantine/form';
import { api } from '../api/client';
import { fieldError } from '../api/errors';
import { notifySuccess } from '../feedback/notify';
import { ProblemAlert } from '../feedback/problem-alert';
import { useSave } from '../forms/saving';
import { useMe } from '../session/session';
import { SettingsScreen } from './settings-screen';

export function Account() {
  const me = useMe();
  const form = useForm({ initialValues: { currentPassword: '', password: '' } });
  const { submit, error, isPending } = useSave(undefined, async () => {
    await api.changePassword(form.values);
    form.reset();
    notifySuccess('Your password is changed, and your other sessions have ended.');
  });
  const input = (field: keyof typeof form.values) => ({
    required: true,
    withAsterisk: false,
    ...form.getInputProps(field),
    error: fieldError(error, field),
  });
  return (
    <SettingsScreen title="Your account" description={`You are signed in as ${me.name}, with the ${me.role} role.`}>
      <Paper withBorder p="md" maw={480} component="form" onSubmit={submit}>
        <Stack>
          <Title order={3}>Change your password</Title>
          {/* Tells a password manager whose password this is. */}
          <input hidden readOnly autoComplete="username" value={me.name} />
          <PasswordInput label="Current password" autoComplete="current-password" {...input('currentPassword')} />
          <PasswordInput
            label="New password"
            description="At least 12 characters."
            autoComplete="new-password"
            {...input('password')}
          />
          <ProblemAlert error={error} except={['currentPassword', 'password']} />
          <Button type="submit" loading={isPending} ml="auto">
            Change password
          </Button>
        </Stack>
      </Paper>
    </SettingsScreen>
  );
}
