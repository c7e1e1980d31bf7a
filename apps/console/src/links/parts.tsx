import { Badge, Button, Group, Image, Modal, Stack } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconExternalLink, IconQrcode } from '@tabler/icons-react';
import { Copy } from '../shared/copy';
import { type Link, shortName, states } from './link';

export function StateBadge({ link }: { link: Link }) {
  const { label, color } = link.check?.broken ? { label: 'Broken', color: 'red' } : states[link.state];
  return (
    <Badge color={color} miw="max-content">
      {label}
    </Badge>
  );
}

/** Copy, "Try it" and the QR code. */
export function Share({ link }: { link: Link }) {
  const [opened, dialog] = useDisclosure();
  const qr = `/v1/links/${link.id}/qr`;
  return (
    <Group gap="xs">
      <Copy text={link.shortUrl} />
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
          <Image src={`${qr}?format=svg`} alt={`QR code of ${shortName(link.shortUrl)}`} radius="md" />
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
