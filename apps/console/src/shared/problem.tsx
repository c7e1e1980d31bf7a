import { Alert } from '@mantine/core';
import { IconAlertCircle } from '@tabler/icons-react';
import { problemOf } from '../api/client';

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For an input's `error`: the API's refusal, if it is about that field or a part of it. */
export function fieldError(error: unknown, field: string): string | undefined {
  const problem = problemOf(error);
  return `${problem?.field ?? ''}.`.startsWith(`${field}.`) ? problem?.detail : undefined;
}

/** A form's failure, unless it is about one of the fields in `except`, which show it themselves. */
export function ProblemAlert({ error, except = [] }: { error: unknown; except?: string[] }) {
  if (!error || except.some((field) => fieldError(error, field))) return null;
  return (
    <Alert color="red" icon={<IconAlertCircle aria-hidden />} className="foreign">
      {messageOf(error)}
    </Alert>
  );
}
