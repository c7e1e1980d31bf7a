import { Alert } from '@mantine/core';
import { useForm } from '@mantine/form';
import { IconGitMerge } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import type { VersionOptions } from '@waypost/client';
import { type SyntheticEvent, useState } from 'react';
import { fieldError, problemOf } from '../api/errors';
import { ProblemAlert } from '../feedback/problem-alert';

interface Options<Values, Field> {
  initialValues: Values;
  /** The fields that show the API's errors themselves. `SaveProblem` shows any other error. */
  fields: Field[];
  /** The version of the resource that is being edited. */
  version?: number;
  save: (values: Values, precondition: VersionOptions) => Promise<unknown>;
}

export type ApiForm = Pick<
  ReturnType<typeof useApiForm<object, string>>,
  'fields' | 'submit' | 'error' | 'isPending' | 'values' | 'getInitialValues'
>;

/** A form that saves, unless the resource has changed since the form was opened. A second save then overwrites it. */
export function useApiForm<Values extends object, Field extends string>(options: Options<Values, Field>) {
  const { initialValues, fields, version, save } = options;
  const form = useForm({ initialValues });
  const [openedVersion] = useState(version);
  const { error, isPending, mutate } = useMutation({
    mutationFn: (precondition: VersionOptions) => save(form.values, precondition),
  });
  const submit = (event: SyntheticEvent, onSuccess?: () => void) => {
    event.preventDefault();
    const overwrite = openedVersion === undefined || isVersionConflict(error);
    if (!isPending) mutate(overwrite ? {} : { ifMatch: openedVersion }, { onSuccess });
  };
  /** The props of a field's input, with the API's error for it. */
  const input = (field: Field) => ({ ...form.getInputProps(field), error: fieldError(error, field) });
  return { ...form, fields, input, submit, error, isPending };
}

export function SaveProblem({ form: { error, fields } }: { form: ApiForm }) {
  if (!isVersionConflict(error)) return <ProblemAlert error={error} except={fields} />;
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
