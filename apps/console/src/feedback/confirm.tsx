import { Text } from '@mantine/core';
import { modals } from '@mantine/modals';
import type { ReactNode } from 'react';
import { runAction } from './run-action';

interface Confirmation {
  title: string;
  message: ReactNode;
  /** The label of the confirm button. */
  action: string;
  run: () => Promise<unknown>;
}

/** Asks for confirmation before an action that cannot be undone. */
export function confirm({ title, message, action, run }: Confirmation): void {
  modals.openConfirmModal({
    title,
    children: (
      <Text size="sm" className="user-text">
        {message}
      </Text>
    ),
    labels: { confirm: action, cancel: 'Cancel' },
    confirmProps: { color: 'red' },
    onConfirm: () => runAction(run),
  });
}

/** Asks, for example, "Delete this page?", with the button "Delete page". */
export function confirmRemoval(verb: string, noun: string, message: string, run: Confirmation['run']): void {
  confirm({ title: `${verb} this ${noun}?`, message, action: `${verb} ${noun}`, run });
}
