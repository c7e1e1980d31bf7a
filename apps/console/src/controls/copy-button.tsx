import { ActionIcon, Button } from '@mantine/core';
import { useTimeout } from '@mantine/hooks';
import { IconCheck, IconCopy } from '@tabler/icons-react';
import { useState } from 'react';
import { notifyError } from '../feedback/notify';

/** With `iconLabel`, the button is only an icon, with that accessible name. */
export function CopyButton({ text, iconLabel }: { text: string; iconLabel?: string }) {
  const [copied, setCopied] = useState(false);
  const reset = useTimeout(() => setCopied(false), 2000);
  const copy = () => {
    writeClipboard(text).then(() => {
      setCopied(true);
      reset.start();
    }, notifyError);
  };
  const icon = copied ? <IconCheck size={16} /> : <IconCopy size={16} />;
  return iconLabel ? (
    <ActionIcon aria-label={copied ? 'Copied' : iconLabel} onClick={copy}>
      {icon}
    </ActionIcon>
  ) : (
    <Button leftSection={icon} onClick={copy} aria-live="polite">
      {copied ? 'Copied' : 'Copy'}
    </Button>
  );
}

async function writeClipboard(text: string): Promise<void> {
  if (window.isSecureContext) return navigator.clipboard.writeText(text);
  // Browsers have no Clipboard API over plain HTTP, as on a home network.
  const onCopy = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', onCopy);
  // eslint-disable-next-line @typescript-eslint/no-deprecated
  const done = document.execCommand('copy');
  document.removeEventListener('copy', onCopy);
  if (!done) throw new Error('The browser did not allow copying. Select the text and copy it yourself.');
}
