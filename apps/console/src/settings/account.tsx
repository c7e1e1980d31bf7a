import { Button, Paper, PasswordInput, Stack, Title } from '@mantine/core';
import { api } from '../api/client';
import { notifySuccess } from '../feedback/notify';
import { ProblemAlert } from '../feedback/problem-alert';
import { useApiForm } from '../forms/api-form';
import { useMe } from '../session/session';
import { SettingsScreen } from './settings-screen';

export function Account() {
  const me = useMe();
  const form = useApiForm({
    initialValues: { currentPassword: '', password: '' },
    fields: ['currentPassword', 'password'],
    save: async (values) => {
      await api.changePassword(values);
      form.reset();
      notifySuccess('Your password is changed, and your other sessions have ended.');
    },
  });
  return (
    <SettingsScreen title="Your account" description={`You are signed in as ${me.name}, with the ${me.role} role.`}>
      <Paper withBorder p="md" maw={480} component="form" onSubmit={form.submit}>
        <Stack>
          <Title order={3}>Change your password</Title>
          {/* Tells a password manager whose password this is. */}
          <input hidden readOnly autoComplete="username" value={me.name} />
          <PasswordInput
            label="Current password"
            autoComplete="current-password"
            required
            {...form.input('currentPassword')}
          />
          <PasswordInput
            label="New password"
            description="At least 12 characters."
            autoComplete="new-password"
            required
            {...form.input('password')}
          />
          <ProblemAlert error={form.error} except={form.fields} />
          <Button type="submit" loading={form.isPending} ml="auto">
            Change password
          </Button>
        </Stack>
      </Paper>
    </SettingsScreen>
  );
}
