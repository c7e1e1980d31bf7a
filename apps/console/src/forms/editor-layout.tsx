import { Button, Group, Paper, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { SecondaryButton } from '../controls/buttons';
import { Muted } from '../formatting/text';
import { Columns } from '../layout/panel';
import { type ApiForm, SaveProblem } from './api-form';
import { isEdited, UnsavedWarning } from './unsaved-warning';

interface Props {
  form: ApiForm;
  /** The label of the button that saves, or false for a user who may only read. */
  action: string | false;
  /** The list to return to, and its name. */
  back?: { to: string; name: string };
  /** Stands in for the button when the user may only read. */
  readOnlyNote?: string;
  preview: ReactNode;
  children: ReactNode;
}

/** A form beside a preview of its effect. It warns before unsaved edits are lost. */
export function EditorLayout({ form, action, back, readOnlyNote, preview, children }: Props) {
  return (
    <Columns>
      <Paper withBorder p="md" component="form" onSubmit={form.submit}>
        <Stack>
          {children}
          <SaveProblem form={form} />
          <Group justify="flex-end">
            {back && (
              <SecondaryButton component={Link} to={back.to}>
                {action ? 'Cancel' : `Back to the ${back.name}`}
              </SecondaryButton>
            )}
            {action && (
              <Button type="submit" loading={form.isPending}>
                {action}
              </Button>
            )}
            {!action && readOnlyNote && <Muted>{readOnlyNote}</Muted>}
          </Group>
        </Stack>
      </Paper>
      <UnsavedWarning when={isEdited(form) && !form.isPending} />
      {preview}
    </Columns>
  );
}
