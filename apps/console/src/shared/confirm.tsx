import { Text } from '@mantine/core';
import { modals } from '@mantine/modals';
import type { ReactNode } from 'react';

interface Question {
  title: string;
  message: ReactNode;
  /** The label of the button that goes ahead. */
  action: string;
  onConfirm: () => void;
}

/** Asks before something that cannot be undone. */
export function confirm({ title, message, action, onConfirm }: Question): void {
  modals.openConfirmModal({
    title,
    children: (
      <Text size="sm" className="foreign">
        {message}
      </Text>
    ),
    labels: { confirm: action, cancel: 'Cancel' },
    confirmProps: { color: 'red' },
    onConfirm,
  });
}
