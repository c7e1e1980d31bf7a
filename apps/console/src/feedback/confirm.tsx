import { Text } from '@mantine/core';
import { modals } from '@mantine/modals';
import type { ReactNode } from 'react';

interface Confirmation {
  title: string;
  message: ReactNode;
  /** The label of the confirm button. */
  action: string;
  onConfirm: () => void;
}

/** Asks for confirmation before an action that cannot be undone. */
export function confirm({ title, message, action, onConfirm }: Confirmation): void {
  modals.openConfirmModal({
    title,
    children: (
      <Text size="sm" className="user-text">
        {message}
      </Text>
    ),
    labels: { confirm: action, cancel: 'Cancel' },
    confirmProps: { color: 'red' },
    onConfirm,
  });
}
