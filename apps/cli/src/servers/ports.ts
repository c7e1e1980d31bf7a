import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';
import { StartupError } from '@waypost/settings';

const maxAttempts = 200;
const allocated = new Set<number>();

/** Returns the error that listening on this port would cause, or undefined if it is free. */
export function listenFailure(port: number, host = '127.0.0.1'): Promise<NodeJS.ErrnoException | undefined> {
  return new Promise((resolve) => {
    const server = createServer((socket) => socket.destroy());
    server.on('error', resolve).listen(port, host, () => server.close(() => resolve(undefined)));
  });
}

/** Picks below the ephemeral range, so that no outgoing connection takes the port while its server restarts. */
export async function freePort(): Promise<number> {
  for (let attempts = 0; attempts < maxAttempts; attempts++) {
    const port = randomInt(15_000, 32_000);
    if (allocated.has(port)) continue;
    allocated.add(port);
    if (!(await listenFailure(port))) return port;
  }
  throw new StartupError('Found no free port on 127.0.0.1');
}
