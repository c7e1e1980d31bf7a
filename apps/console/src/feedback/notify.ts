import { notifications } from '@mantine/notifications';
import { messageOf } from '../api/errors';

export function notifySuccess(message: string): void {
  notifications.show({ message, color: 'teal', className: 'user-text' });
}

/** For an error that has no form to appear in. */
export function notifyError(error: unknown): void {
  notifications.show({ message: messageOf(error), color: 'red', autoClose: 10_000, className: 'user-text' });
}
