import { Button, Group, Modal, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { useEffect, useState } from 'react';
import { useBlocker } from 'react-router';
import { useFocusReturn } from './focus-return';

/** The form's own `isDirty` can miss a row that was added, moved or removed. */
export function isEdited(form: { values: unknown; getInitialValues: () => unknown }): boolean {
  return JSON.stringify(form.values) !== JSON.stringify(form.getInitialValues());
}

interface Leaving {
  proceed: () => void;
  reset: () => void;
}

interface Props {
  /** Whether there is something to lose. */
  when: boolean;
  /** Given while the dialog that holds the editor waits to be closed. */
  closing?: false | Leaving;
}

/** Set while the screen has edits to lose. */
let askFirst: ((action: () => void) => void) | undefined;

/** For an action that discards the screen's edits without going to another address. */
export function unlessEditsAreKept(action: () => void): void {
  if (askFirst) askFirst(action);
  else action();
}

/** Asks before an editor is left: by a link, by Back, or by closing the tab. A screen may have one. */
export function UnsavedWarning({ when, closing = false }: Props) {
  const blocker = useBlocker(
    ({ currentLocation: from, nextLocation: to }) => when && from.pathname + from.search !== to.pathname + to.search,
  );
  useWindowEvent('beforeunload', (event) => {
    if (when) event.preventDefault();
  });
  const [waiting, setWaiting] = useState<Leaving>();
  useEffect(() => {
    if (!when) return;
    const reset = () => setWaiting(undefined);
    askFirst = (action) => {
      const proceed = () => {
        reset();
        action();
      };
      setWaiting({ proceed, reset });
    };
    return () => (askFirst = undefined);
  }, [when]);
  const leaving = blocker.state === 'blocked' ? blocker : (waiting ?? closing);
  return leaving && <Question {...leaving} />;
}

/** Mounted only while it asks, or the Escape that led to it would also answer it. */
function Question({ proceed, reset }: Leaving) {
  useFocusReturn();
  return (
    <Modal opened onClose={reset} title="Discard your changes?" zIndex={300}>
      <Text size="sm">They have not been saved.</Text>
      <Group justify="flex-end" mt="md">
        <Button variant="default" data-autofocus onClick={reset}>
          Keep editing
        </Button>
        <Button color="red" onClick={proceed}>
          Discard
        </Button>
      </Group>
    </Modal>
  );
}
