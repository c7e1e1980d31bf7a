import type { Settings } from '@waypost/settings';

/** While `draining`, nothing is published, and what is left in the clicks topic is still counted. */
export function kafkaMode(settings: Settings): 'off' | 'on' | 'draining' {
  if (settings.KAFKA_BROKERS === undefined) return 'off';
  return settings.KAFKA_DRAIN ? 'draining' : 'on';
}
