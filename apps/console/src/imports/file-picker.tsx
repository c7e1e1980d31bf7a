import { Button, FileButton, Paper } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { IconFileUpload } from '@tabler/icons-react';
import { useRef, useState } from 'react';
import { notifyError } from '../feedback/notify';
import { EmptyState } from '../feedback/states';

interface Props {
  onChoose: (file: File) => void;
}

export function FilePicker({ onChoose, another = false }: Props & { another?: boolean }) {
  const reset = useRef<() => void>(null);
  const choose = (file: File | null) => {
    if (file) onChoose(file);
    // Without a reset, the same file could not be chosen again after it is corrected.
    reset.current?.();
  };
  return (
    <FileButton onChange={choose} resetRef={reset}>
      {(props) => (
        <Button variant={another ? 'default' : 'filled'} {...props}>
          {another ? 'Choose another file' : 'Choose a file'}
        </Button>
      )}
    </FileButton>
  );
}

/** Accepts a file dropped anywhere, which the browser would otherwise open. Returns whether a file is being dragged. */
export function useDroppedFile(onChoose: Props['onChoose']): boolean {
  const [hovering, setHovering] = useState(false);
  const acceptFiles = (event: DragEvent) => {
    const hasFiles = event.dataTransfer?.types.includes('Files') ?? false;
    if (hasFiles) event.preventDefault();
    return hasFiles;
  };
  useWindowEvent('dragover', (event) => setHovering(acceptFiles(event)));
  useWindowEvent('dragleave', () => setHovering(false));
  useWindowEvent('drop', (event) => {
    setHovering(false);
    const [file, second] = acceptFiles(event) ? (event.dataTransfer?.files ?? []) : [];
    if (second) notifyError('Drop one file at a time.');
    else if (file) onChoose(file);
  });
  return hovering;
}

export function DropZone({ onChoose, hovering }: Props & { hovering: boolean }) {
  const color = hovering ? 'var(--mantine-primary-color-filled)' : 'var(--mantine-color-default-border)';
  return (
    <Paper bd={`2px dashed ${color}`} bg={hovering ? 'var(--mantine-primary-color-light)' : undefined}>
      <EmptyState title="Drop a file here" icon={IconFileUpload} action={<FilePicker onChoose={onChoose} />}>
        Links from Bitly, Shlink, Dub, Rebrandly, Kutt, YOURLS, Pretty Links, WordPress, a spreadsheet or a list of
        URLs. Rules, for editors, from _redirects, .htaccess, the Redirection plugin or wp rewrite list.
      </EmptyState>
    </Paper>
  );
}
