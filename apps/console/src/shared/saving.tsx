import { Alert } from '@mantine/core';
import { IconGitMerge } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type SyntheticEvent, useState } from 'react';
import { ifMatch, problemOf } from '../api/client';
import { notifyDone, notifyFailure } from './notify';
import { ProblemAlert } from './problem';

export type Guard = Record<string, string>;

/** Saves a form, unless the thing has changed since the form was opened. Saving again after that overwrites it. */
export function useSave(version: number | undefined, save: (headers: Guard) => Promise<unknown>) {
  const [opened] = useState(version);
  const { error, isPending, mutate } = useMutation({ mutationFn: save });
  const submit = (event: SyntheticEvent) => {
    event.preventDefault();
    if (!isPending) mutate(opened === undefined || lostRace(error) ? {} : ifMatch(opened));
  };
  return { error, isPending, submit };
}

export function SaveProblem({ error, except }: { error: unknown; except?: string[] }) {
  if (!lostRace(error)) return <ProblemAlert error={error} except={except} />;
  return (
    <Alert color="yellow" icon={<IconGitMerge aria-hidden />}>
      Somebody changed this while you were editing, so nothing was saved. Save again to replace their changes with
      yours.
    </Alert>
  );
}

/** For a change made by one click: it says `done`, or why it failed. */
export function useAct() {
  const { mutate } = useMutation({
    mutationFn: async ({ work, done }: { work: () => Promise<unknown>; done?: string }) => {
      await work();
      if (done) notifyDone(done);
    },
    onError: notifyFailure,
  });
  return (work: () => Promise<unknown>, done?: string) => mutate({ work, done });
}

function lostRace(error: unknown): boolean {
  return problemOf(error)?.code === 'version-conflict';
}
