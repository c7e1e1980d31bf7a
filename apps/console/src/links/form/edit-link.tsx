import { Alert, Button, Group, Stack } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { api, ask, ifMatch, problemOf } from '../../api/client';
import { notifyDone, notifyFailure } from '../../shared/notify';
import type { Link } from '../link';
import { labels } from '../page/changes';
import { KeyField, MoreSettings, placeProblem, UrlField } from './fields';
import { changesOf, valuesOf } from './values';

/** `link` follows the API, while the form keeps to the version that it was opened on. */
export function EditLink({ link, onClose }: { link: Link; onClose: () => void }) {
  const [opened] = useState(link);
  const form = useForm({ initialValues: valuesOf(opened) });
  const save = useMutation({
    mutationFn: (version: number) =>
      ask(
        api.PATCH('/v1/links/{id}', {
          params: { path: { id: link.id } },
          headers: ifMatch(version),
          body: changesOf(form.getValues(), valuesOf(opened)),
        }),
      ),
    onSuccess: () => {
      notifyDone('Saved');
      onClose();
    },
    onError: (error) => {
      if (problemOf(error)?.status !== 412 && !placeProblem(form, error)) notifyFailure(error);
    },
  });
  const lostRace = problemOf(save.error)?.status === 412;
  const theirs = Object.keys(changesOf(valuesOf(link), valuesOf(opened))).map((name) => labels[name]);
  return (
    <form onSubmit={form.onSubmit(() => save.mutate(opened.version))}>
      <Stack>
        <UrlField form={form} />
        <KeyField form={form} error={save.error} hint="If you change it, the old key keeps working." />
        <MoreSettings form={form} link={opened} />
        <Stack pos="sticky" bottom={0} py="sm" gap="xs" bg="var(--mantine-color-body)" style={{ zIndex: 2 }}>
          {lostRace && (
            <Alert color="orange" title="Somebody else changed this link while you were editing">
              Nothing was saved. {theirs.length > 0 && `They changed: ${theirs.join(', ')}. `}
              Saving anyway writes only the settings that you changed.
            </Alert>
          )}
          <Group justify="flex-end">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            {lostRace ? (
              <Button key="anyway" disabled={link.version === save.variables} onClick={() => save.mutate(link.version)}>
                Save anyway
              </Button>
            ) : (
              <Button type="submit" loading={save.isPending}>
                Save
              </Button>
            )}
          </Group>
        </Stack>
      </Stack>
    </form>
  );
}
