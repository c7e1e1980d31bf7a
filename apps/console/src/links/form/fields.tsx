import { Button, Stack, TextInput } from '@mantine/core';
import { IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import { lazy, Suspense, useState } from 'react';
import { problemOf } from '../../api/client';
import { Loading } from '../../shared/states';
import type { Link } from '../link';
import type { LinkForm } from './values';

const Advanced = lazy(() => import('./advanced'));

/** Puts a refusal beside the field that it is about. Returns whether there is such a field. */
export function placeProblem(form: LinkForm, error: unknown): boolean {
  const problem = problemOf(error);
  const field = problem?.field ?? (problem?.code === 'redirect-loop' ? 'url' : '');
  const [name = ''] = field.split('.');
  if (!problem || !(name in form.getValues())) return false;
  const detail = problem.detail.replace(`${field}: `, field === name ? '' : '$&');
  form.setFieldError(name, detail.charAt(0).toUpperCase() + detail.slice(1));
  return true;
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
      withAsterisk={false}
      errorProps={{ role: 'alert', className: 'foreign' }}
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
        errorProps={{ role: 'alert', className: 'foreign' }}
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

/** Every other setting. It unfolds by itself when one of them is refused. */
export function MoreSettings({ form, link }: { form: LinkForm; link?: Link }) {
  const [open, setOpen] = useState(link !== undefined);
  const refused = Object.keys(form.errors).some((field) => field !== 'url' && field !== 'key');
  if (refused && !open) setOpen(true);
  return (
    <div>
      <Button
        variant="transparent"
        color="gray"
        size="compact-sm"
        px={0}
        aria-expanded={open}
        leftSection={open ? <IconChevronDown size={16} /> : <IconChevronRight size={16} />}
        onClick={() => setOpen(!open)}
      >
        More settings
      </Button>
      <Suspense fallback={<Loading />}>{open && <Advanced form={form} link={link} />}</Suspense>
    </div>
  );
}
