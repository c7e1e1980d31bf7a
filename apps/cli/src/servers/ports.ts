import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';
import { StartupError } from '@waypost/settings';

const maxTries = 200;
const handedOut = new Set<number>();

/** Why nothing could listen there now, if there is a reason. */
export function listenFailure(port: number, host = '127.0.0.1'): Promise<NodeJS.ErrnoException | undefined> {
  return new Promise((resolve) => {
    const server = createServer((socket) => socket.destroy());
    server.on('error', resolve).listen(port, host, () => server.close(() => resolve(undefined)));
  });
}

/** Below the range of outgoing connections, one of which could otherwise take the port while its server restarts. */
export async function freePort(from = 15_000, to = 32_000): Promise<number> {
  for (let tries = 0; tries < maxTries; tries++) {
    const port = randomInt(from, to);
    if (handedOut.has(port)) continue;
    handedOut.add(port);
    if (!(await listenFailure(port))) return port;
  }
  throw new StartupError('Found no free port on 127.0.0.1');
}
