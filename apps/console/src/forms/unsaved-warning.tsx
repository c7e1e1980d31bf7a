import { Button, Group, Modal, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { useEffect, useState } from 'react';
import { useBlocker } from 'react-router';
import { SecondaryButton } from '../controls/buttons';
import { useFocusReturn } from './focus-return';

/** The form's own `isDirty` can miss a row that was added, moved or removed. */
export function isEdited(form: { values: unknown; getInitialValues: () => unknown }): boolean {
  return JSON.stringify(form.values) !== JSON.stringify(form.getInitialValues());
}

interface BlockedAction {
  proceed: () => void;
  reset: () => void;
}

interface Props {
  /** Whether there are unsaved edits. */
  when: boolean;
  /** Set while the user is trying to close the dialog that holds the editor. */
  closing?: false | BlockedAction;
}

/** Set while the screen has unsaved edits. */
let promptToDiscard: ((action: () => void) => void) | undefined;

/** Asks first if there are unsaved edits. Use it for an action that would discard them without navigating. */
export function confirmDiscardEdits(action: () => void): void {
  if (promptToDiscard) promptToDiscard(action);
  else action();
}

/** Asks before an editor is left by a link, by Back or by closing the tab. Use at most one on a screen. */
export function UnsavedWarning({ when, closing = false }: Props) {
  const blocker = useBlocker(
    ({ currentLocation: from, nextLocation: to }) => when && from.pathname + from.search !== to.pathname + to.search,
  );
  useWindowEvent('beforeunload', (event) => {
    if (when) event.preventDefault();
  });
  const [pending, setPending] = useState<BlockedAction>();
  useEffect(() => {
    if (!when) return;
    const reset = () => setPending(undefined);
    promptToDiscard = (action) => {
      const proceed = () => {
        reset();
        action();
      };
      setPending({ proceed, reset });
    };
    return () => (promptToDiscard = undefined);
  }, [when]);
  const blocked = blocker.state === 'blocked' ? blocker : (pending ?? closing);
  return blocked && <DiscardDialog {...blocked} />;
}

/** Mounted only while it is open. Otherwise the Escape key that opened it would also close it. */
function DiscardDialog({ proceed, reset }: BlockedAction) {
  useFocusReturn();
  return (
    <Modal opened onClose={reset} title="Discard your changes?" zIndex={300}>
      <Text size="sm">They have not been saved.</Text>
      <Group justify="flex-end" mt="md">
        <SecondaryButton data-autofocus onClick={reset}>
          Keep editing
        </SecondaryButton>
        <Button color="red" onClick={proceed}>
          Discard
        </Button>
      </Group>
    </Modal>
  );
}
