import { Alert, Button, Group, Modal, Stack } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import type { Link } from '@waypost/client';
import { useState } from 'react';
import { api } from '../../api/client';
import { problemOf } from '../../api/errors';
import { SecondaryButton } from '../../controls/buttons';
import { notifySuccess } from '../../feedback/notify';
import { ProblemAlert } from '../../feedback/problem-alert';
import { useFocusReturn } from '../../forms/focus-return';
import { isEdited, UnsavedWarning } from '../../forms/unsaved-warning';
import { changedLabels } from '../page/changes';
import { KeyField, MoreSettings, showFieldErrors, UrlField } from './fields';
import { changesOf, valuesOf } from './values';

/** A dialog that is open while it is mounted. `link` stays current, but the form keeps the version it was opened on. */
export function EditLink({ link, onClose }: { link: Link; onClose: () => void }) {
  const [opened] = useState(link);
  const form = useForm({ initialValues: valuesOf(opened) });
  const [closing, setClosing] = useState(false);
  const [formError, setFormError] = useState<unknown>();
  useFocusReturn();
  const save = useMutation({
    mutationFn: (version: number) =>
      api.updateLink(link.id, changesOf(form.getValues(), valuesOf(opened)), { ifMatch: version }),
    onSuccess: () => {
      notifySuccess('Saved');
      onClose();
    },
    onError: (error) =>
      setFormError(problemOf(error)?.status === 412 || showFieldErrors(form, error) ? undefined : error),
  });
  const isVersionConflict = problemOf(save.error)?.status === 412;
  const changedByOthers = changedLabels(changesOf(valuesOf(link), valuesOf(opened)));
  const close = () => (isEdited(form) ? setClosing(true) : onClose());
  return (
    <Modal opened title="Edit link" size="xl" onClose={close} closeOnClickOutside={false} closeOnEscape={!closing}>
      <UnsavedWarning when={isEdited(form)} closing={closing && { proceed: onClose, reset: () => setClosing(false) }} />
      <form onSubmit={form.onSubmit(() => save.mutate(opened.version))}>
        <Stack>
          <UrlField form={form} />
          <KeyField form={form} error={save.error} hint="If you change it, the old key keeps working." />
          <MoreSettings form={form} link={opened} />
          <Stack pos="sticky" bottom={0} py="sm" gap="xs" bg="var(--mantine-color-body)" style={{ zIndex: 2 }}>
            <ProblemAlert error={formError} />
            {isVersionConflict && (
              <Alert color="orange" title="Somebody else changed this link while you were editing">
                Nothing was saved. {changedByOthers.length > 0 && `They changed: ${changedByOthers.join(', ')}. `}
                Saving anyway writes only the settings that you changed.
              </Alert>
            )}
            <Group justify="flex-end">
              <SecondaryButton onClick={close}>Cancel</SecondaryButton>
              {isVersionConflict ? (
                <Button
                  key="anyway"
                  disabled={link.version === save.variables}
                  onClick={() => save.mutate(link.version)}
                >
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
    </Modal>
  );
}
