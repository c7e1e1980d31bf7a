import { StreamableFile } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { linkAggregate, requireReadable } from '@waypost/domain';
import { Streams } from '@waypost/event-store';
import QRCode from 'qrcode';
import { z } from 'zod';
import { Domains } from '../../base/hosts/domains';
import type { Caller } from '../../base/auth/caller';
import { linkLimits } from '../limits';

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

export class GetQrCode extends Query<StreamableFile> {
  constructor(
    readonly id: string,
    readonly options: QrOptions,
    readonly caller: Caller,
  ) {
    super();
  }
}

@QueryHandler(GetQrCode)
export class GetQrCodeHandler implements IQueryHandler<GetQrCode> {
  constructor(
    private readonly streams: Streams,
    private readonly domains: Domains,
  ) {}

  async execute({ id, options: { format, size }, caller }: GetQrCode): Promise<StreamableFile> {
    const link = requireReadable(caller.actor, (await this.streams.load(linkAggregate, id)).state);
    const url = this.domains.shortUrl(link.domain, link.key);
    const options = { width: size, errorCorrectionLevel: url.length > capacityAtLevelM ? 'L' : 'M' } as const;
    if (format === 'png') return new StreamableFile(await QRCode.toBuffer(url, options), { type: 'image/png' });
    const svg = await QRCode.toString(url, { ...options, type: 'svg' });
    return new StreamableFile(Buffer.from(svg), { type: 'image/svg+xml' });
  }
}
