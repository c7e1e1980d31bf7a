import type { Webhook } from '@waypost/client';
import { StatusBadge } from '../../formatting/text';

const pauses = {
  manual: ['Paused', 'gray'],
  failing: ['Paused: kept failing', 'red'],
  gone: ['Paused: answered 410', 'red'],
} as const;

export function WebhookState({ webhook: { pauseReason, failingSince } }: { webhook: Webhook }) {
  const [label, color] = pauseReason ? pauses[pauseReason] : failingSince ? ['Failing', 'yellow'] : ['Active', 'teal'];
  return <StatusBadge color={color}>{label}</StatusBadge>;
}
