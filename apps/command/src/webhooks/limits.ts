export const deliveryLogLimits = {
  /** A process that pauses for this long during a redelivery loses its lock on the webhook. */
  redeliveryPauseMs: 5000,
} as const;
