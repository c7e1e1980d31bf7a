import { StreamableFile } from '@nestjs/common';
import QRCode from 'qrcode';
import { z } from 'zod';
import { linkLimits } from './limits';

export const qrOptionsSchema = z.strictObject({
  format: z.enum(['svg', 'png']).default('svg'),
  size: z.coerce
    .number()
    .int()
    .min(linkLimits.minQrCodePixels)
    .max(linkLimits.maxQrCodePixels)
    .default(512)
    .describe('In pixels.'),
});
export type QrOptions = z.output<typeof qrOptionsSchema>;

/** The most bytes that a QR code holds at error correction level M. Level L holds the longest short URL. */
const capacityAtLevelM = 2331;

export async function qrCodeOf(url: string, { format, size }: QrOptions): Promise<StreamableFile> {
  const options = { width: size, errorCorrectionLevel: url.length > capacityAtLevelM ? 'L' : 'M' } as const;
  if (format === 'png') return new StreamableFile(await QRCode.toBuffer(url, options), { type: 'image/png' });
  const svg = await QRCode.toString(url, { ...options, type: 'svg' });
  return new StreamableFile(Buffer.from(svg), { type: 'image/svg+xml' });
}
