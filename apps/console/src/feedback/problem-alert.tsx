import { Alert } from '@mantine/core';
import { IconAlertCircle } from '@tabler/icons-react';
import { fieldErrorsOf, isWithin, messageOf } from '../api/errors';

/** Shows a form's error, unless it is only about the fields in `except`, which show it themselves. */
export function ProblemAlert({ error, except = [] }: { error: unknown; except?: string[] }) {
  const fieldErrors = fieldErrorsOf(error);
  const shownByFields =
    fieldErrors.length > 0 &&
    fieldErrors.every((fieldError) => except.some((field) => isWithin(fieldError.field, field)));
  if (!error || shownByFields) return null;
  return (
    <Alert color="red" icon={<IconAlertCircle aria-hidden />} className="user-text">
      {messageOf(error)}
    </Alert>
  );
}
