import type { IncomingMessage } from 'node:http';
import { redirectLimits } from '../limits';

/** The fields of a posted form, or undefined if it is too large or was cut off. */
export function readForm(request: IncomingMessage): Promise<URLSearchParams | undefined> {
  return new Promise((resolve) => {
    if (request.readableEnded) resolve(new URLSearchParams());
    if (request.destroyed) resolve(undefined);
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > redirectLimits.passwordFormBytes) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(new URLSearchParams(Buffer.concat(chunks).toString())));
    request.on('close', () => resolve(undefined));
  });
}
