import { Button, Group, Image, Modal, Stack } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconExternalLink, IconQrcode } from '@tabler/icons-react';
import { CopyButton } from '../controls/copy-button';
import { displayUrl, type Link } from './link';

export function ShareButtons({ link }: { link: Link }) {
  const [opened, dialog] = useDisclosure();
  const qr = `/v1/links/${link.id}/qr`;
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
          <Image src={`${qr}?format=svg`} alt={`QR code of ${displayUrl(link.shortUrl)}`} radius="md" />
          <Group grow>
            {['png', 'svg'].map((format) => (
              <Button
                key={format}
                component="a"
                variant="default"
                href={`${qr}?format=${format}&size=1024`}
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
