import { Button, Group, Modal, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { SecondaryButton } from '../controls/buttons';
import { type ApiForm, SaveProblem } from './api-form';
import { useFocusReturn } from './focus-return';

interface Props {
  form: ApiForm;
  title: string;
  /** The label of the button that saves. */
  action: string;
  onClose: () => void;
  children: ReactNode;
}

/** A form in a dialog that is open while it is mounted. It calls `onClose` after a successful save. */
export function FormDialog({ form, title, action, onClose, children }: Props) {
  useFocusReturn();
  return (
    <Modal opened title={title} onClose={onClose} closeOnClickOutside={false} size="lg" className="user-text">
      <form onSubmit={(event) => form.submit(event, onClose)}>
        <Stack>
          {children}
          <SaveProblem form={form} />
          <Group justify="flex-end">
            <SecondaryButton onClick={onClose}>Cancel</SecondaryButton>
            <Button type="submit" loading={form.isPending}>
              {action}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
