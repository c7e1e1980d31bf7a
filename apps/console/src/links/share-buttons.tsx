import { Group, Image, Modal, Stack } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconExternalLink, IconQrcode } from '@tabler/icons-react';
import type { Link } from '@waypost/client';
import { api } from '../api/client';
import { SecondaryButton } from '../controls/buttons';
import { CopyButton } from '../controls/copy-button';
import { displayUrl } from './link';

export function ShareButtons({ link }: { link: Link }) {
  const [opened, dialog] = useDisclosure();
  return (
    <Group gap="xs">
      <CopyButton text={link.shortUrl} />
      <SecondaryButton
        component="a"
        href={link.shortUrl}
        target="_blank"
        rel="noreferrer"
        leftSection={<IconExternalLink size={16} />}
      >
        Try it
      </SecondaryButton>
      <SecondaryButton leftSection={<IconQrcode size={16} />} onClick={dialog.open}>
        QR code
      </SecondaryButton>
      <Modal opened={opened} onClose={dialog.close} title="QR code" size="xs">
        <Stack>
          <Image
            src={api.urlOf('getLinkQrCode', link.id, { format: 'svg' })}
            alt={`QR code of ${displayUrl(link.shortUrl)}`}
            radius="md"
          />
          <Group grow>
            {(['png', 'svg'] as const).map((format) => (
              <SecondaryButton
                key={format}
                component="a"
                href={api.urlOf('getLinkQrCode', link.id, { format, size: 1024 })}
                download={`${link.key}.${format}`}
              >
                Save {format.toUpperCase()}
              </SecondaryButton>
            ))}
          </Group>
        </Stack>
      </Modal>
    </Group>
  );
}
