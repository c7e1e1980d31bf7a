export const yourlsLimits = {
  maxBodyBytes: 256 * 1024,
  maxCallbackLength: 128,
} as const;
