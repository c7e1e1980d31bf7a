export const linkLimits = {
  /** In each process. */
  pendingPasswordHashes: 500,
  minQrCodePixels: 64,
  maxQrCodePixels: 2048,
} as const;
