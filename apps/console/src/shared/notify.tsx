import { notifications } from '@mantine/notifications';
import { messageOf } from './problem';

export function notifyDone(message: string): void {
  notifications.show({ message, color: 'teal', className: 'foreign' });
}

/** For a failure that has no form to show in. */
export function notifyFailure(error: unknown): void {
  notifications.show({ message: messageOf(error), color: 'red', autoClose: 10_000, className: 'foreign' });
}
