export const outboundLimits = {
  responseHeaderBytes: 128 * 1024,
} as const;
