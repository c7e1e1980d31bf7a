import { Button, Group, Image, Modal, Stack } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconExternalLink, IconQrcode } from '@tabler/icons-react';
import type { Link } from '@waypost/client';
import { api } from '../api/client';
import { CopyButton } from '../controls/copy-button';
import { displayUrl } from './link';

export function ShareButtons({ link }: { link: Link }) {
  const [opened, dialog] = useDisclosure();
  return (
    <Group gap="xs">
      <CopyButton text={link.shortUrl} />
      <Button
        component="a"
        href={link.shortUrl}
        target="_blank"
        rel="noreferrer"
        variant="default"
        leftSection={<IconExternalLink size={16} />}
      >
        Try it
      </Button>
      <Button variant="default" leftSection={<IconQrcode size={16} />} onClick={dialog.open}>
        QR code
      </Button>
      <Modal opened={opened} onClose={dialog.close} title="QR code" size="xs">
        <Stack>
          <Image
            src={api.urlOf('getLinkQrCode', link.id, { format: 'svg' })}
            alt={`QR code of ${displayUrl(link.shortUrl)}`}
            radius="md"
          />
          <Group grow>
            {(['png', 'svg'] as const).map((format) => (
              <Button
                key={format}
                component="a"
                variant="default"
                href={api.urlOf('getLinkQrCode', link.id, { format, size: 1024 })}
                download={`${link.key}.${format}`}
              >
                Save {format.toUpperCase()}
              </Button>
            ))}
          </Group>
        </Stack>
      </Modal>
    </Group>
  );
}
