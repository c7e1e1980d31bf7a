import { Button, Group, Modal, Stack } from '@mantine/core';
import type { VersionOptions } from '@waypost/client';
import type { ReactNode } from 'react';
import { fieldError } from '../api/errors';
import { useFocusReturn } from './focus-return';
import { SaveProblem, useSave } from './saving';

interface Props<Field> {
  title: string;
  /** The label of the button that saves. */
  action: string;
  /** The fields that show their own errors. */
  fields: Field[];
  version?: number;
  save: (precondition: VersionOptions) => Promise<unknown>;
  onClose: () => void;
  children: (errorOf: (field: Field) => string | undefined) => ReactNode;
}

/** A form in a dialog that is open while it is mounted. It calls `onClose` after a successful save. */
export function FormDialog<Field extends string>(props: Props<Field>) {
  const { title, action, fields, version, save, onClose, children } = props;
  const { error, isPending, submit } = useSave(version, (precondition) => save(precondition).then(onClose));
  useFocusReturn();
  return (
    <Modal opened title={title} onClose={onClose} closeOnClickOutside={false} size="lg" className="user-text">
      <form onSubmit={submit}>
        <Stack>
          {children((field) => fieldError(error, field))}
          <SaveProblem error={error} except={fields} />
          <Group justify="flex-end">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button type="submit" loading={isPending}>
              {action}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
