import { Button, Stack, TextInput } from '@mantine/core';
import type { Link } from '@waypost/client';
import { lazy, Suspense, useState } from 'react';
import { fieldErrorsOf, problemOf } from '../../api/errors';
import { Loading } from '../../feedback/states';
import { Disclosure } from '../../layout/disclosure';
import type { LinkForm, Values } from './values';

const Advanced = lazy(() => import('./advanced'));

/** Shows each of the API's field errors beside its input. Returns whether all of them have an input. */
export function showFieldErrors(form: LinkForm, error: unknown): boolean {
  const problem = problemOf(error);
  const loop = problem?.code === 'redirect-loop' && !problem.field;
  const fieldErrors = loop ? [{ field: 'url', cause: problem.detail }] : fieldErrorsOf(error);
  const shown = fieldErrors.filter(({ field, cause }) => {
    const input = inputFor(field, form.getValues());
    if (input) form.setFieldError(input, cause);
    return input;
  });
  return fieldErrors.length > 0 && shown.length === fieldErrors.length;
}

/** The form keeps a target's conditions beside its URL. An error about the whole target is shown at that URL. */
function inputFor(field: string, values: Values): string | undefined {
  const [name = '', index, part = ''] = field.replace('.when.', '.').split('.');
  const row = name === 'targets' || name === 'split' ? values[name][Number(index)] : undefined;
  if (row) return `${name}.${index}.${part in row ? part : 'url'}`;
  return name in values ? name : undefined;
}

export function UrlField({ form }: { form: LinkForm }) {
  return (
    <TextInput
      label="Destination"
      placeholder="Paste a long URL"
      inputMode="url"
      autoComplete="off"
      autoCapitalize="none"
      autoFocus
      data-autofocus
      required
      errorProps={{ role: 'alert', className: 'user-text' }}
      {...form.getInputProps('url')}
    />
  );
}

export function KeyField({ form, error, hint }: { form: LinkForm; error: unknown; hint?: string }) {
  const suggestion = form.errors.key ? problemOf(error)?.suggestion : undefined;
  return (
    <Stack gap={4} align="flex-start">
      <TextInput
        label="Key"
        w="100%"
        description={hint}
        placeholder={hint ? undefined : 'Optional'}
        autoComplete="off"
        autoCapitalize="none"
        errorProps={{ role: 'alert', className: 'user-text' }}
        {...form.getInputProps('key')}
      />
      {suggestion && (
        <Button
          size="compact-sm"
          variant="light"
          maw="100%"
          onClick={({ currentTarget }) => {
            currentTarget.parentElement?.querySelector('input')?.focus();
            form.setFieldValue('key', suggestion);
          }}
        >
          Use “{suggestion}”
        </Button>
      )}
    </Stack>
  );
}

/** All settings but the destination and the key. The section opens by itself when one of them is rejected. */
export function MoreSettings({ form, link }: { form: LinkForm; link?: Link }) {
  const [open, setOpen] = useState(link !== undefined);
  const hasErrors = Object.keys(form.errors).some((field) => field !== 'url' && field !== 'key');
  if (hasErrors && !open) setOpen(true);
  return (
    <Disclosure label="More settings" open={open} onChange={setOpen}>
      <Suspense fallback={<Loading />}>
        <Advanced form={form} link={link} />
      </Suspense>
    </Disclosure>
  );
}
