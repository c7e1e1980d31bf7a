import { Button, Group } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { messageOf } from '../api/errors';
import { consoleLimits } from '../limits';

export function notifySuccess(message: string): void {
  notifications.show({ message, color: 'teal', className: 'user-text' });
}

/** For an error that has no form to appear in. */
export function notifyError(error: unknown): void {
  notifications.show({ message: messageOf(error), color: 'red', autoClose: 10_000, className: 'user-text' });
}

/** `undo` decides when the notification goes, by calling `dismiss`. */
export function notifyWithUndo(text: string, undo: (dismiss: () => void) => void, { autoFocus = false } = {}): void {
  const dismiss = () => notifications.hide(id);
  const message = (
    <Group justify="space-between" className="user-text">
      {text}
      <Button size="compact-sm" variant="light" autoFocus={autoFocus} onClick={() => undo(dismiss)}>
        Undo
      </Button>
    </Group>
  );
  const id: string = notifications.show({ message, autoClose: consoleLimits.undoMs });
}
