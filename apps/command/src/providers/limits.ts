export const providerLimits = {
  /** For a provider's response, and for the wait while another process asks about the same URL. */
  timeoutMs: 5000,
  maxResponseBytes: 256 * 1024,
} as const;
