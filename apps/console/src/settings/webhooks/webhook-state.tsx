import { Badge } from '@mantine/core';
import type { Webhook } from '@waypost/client';

const pauses = {
  manual: ['Paused', 'gray'],
  failing: ['Paused: kept failing', 'red'],
  gone: ['Paused: answered 410', 'red'],
} as const;

export function WebhookState({ webhook: { pauseReason, failingSince } }: { webhook: Webhook }) {
  const [label, color] = pauseReason ? pauses[pauseReason] : failingSince ? ['Failing', 'yellow'] : ['Active', 'teal'];
  return (
    <Badge color={color} miw="max-content">
      {label}
    </Badge>
  );
}
