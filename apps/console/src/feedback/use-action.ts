import { useMutation } from '@tanstack/react-query';
import { notifyError, notifySuccess } from './notify';

/** Runs a one-click change, then shows the success message or the error as a notification. */
export function useAction() {
  const { mutate } = useMutation({
    mutationFn: async ({ action, successMessage }: { action: () => Promise<unknown>; successMessage?: string }) => {
      await action();
      if (successMessage) notifySuccess(successMessage);
    },
    onError: notifyError,
  });
  return (action: () => Promise<unknown>, successMessage?: string) => mutate({ action, successMessage });
}
