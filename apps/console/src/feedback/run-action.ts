import { queryClient } from '../api/query-client';
import { notifyError, notifySuccess } from './notify';

/** Runs a one-click change as a mutation, then shows the success message or the error as a notification. */
export function runAction(action: () => Promise<unknown>, successMessage?: string): void {
  const mutation = queryClient.getMutationCache().build(queryClient, { mutationFn: action });
  mutation.execute(undefined).then(() => successMessage && notifySuccess(successMessage), notifyError);
}
