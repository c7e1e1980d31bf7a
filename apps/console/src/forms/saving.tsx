import { Alert } from '@mantine/core';
import { IconGitMerge } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import type { VersionOptions } from '@waypost/client';
import { type SyntheticEvent, useState } from 'react';
import { problemOf } from '../api/errors';
import { ProblemAlert } from '../feedback/problem-alert';

/** Saves a form, unless the resource has changed since the form was opened. A second save then overwrites it. */
export function useSave(version: number | undefined, save: (precondition: VersionOptions) => Promise<unknown>) {
  const [openedVersion] = useState(version);
  const { error, isPending, mutate } = useMutation({ mutationFn: save });
  const submit = (event: SyntheticEvent) => {
    event.preventDefault();
    if (!isPending) mutate(openedVersion === undefined || isVersionConflict(error) ? {} : { ifMatch: openedVersion });
  };
  return { error, isPending, submit };
}

export function SaveProblem({ error, except }: { error: unknown; except?: string[] }) {
  if (!isVersionConflict(error)) return <ProblemAlert error={error} except={except} />;
  return (
    <Alert color="yellow" icon={<IconGitMerge aria-hidden />}>
      Somebody changed this while you were editing, so nothing was saved. Save again to replace their changes with
      yours.
    </Alert>
  );
}

function isVersionConflict(error: unknown): boolean {
  return problemOf(error)?.code === 'version-conflict';
}
