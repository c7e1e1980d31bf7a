import { once } from 'node:events';
import { connect, type NetConnectOpts } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Settings, StartupError } from '@waypost/settings';
import { listenFailure } from '../servers/ports';

/** Long enough for a server that was started in the same breath. */
const patienceMs = 3000;
const connectTimeoutMs = 5000;
const retryMs = 250;

const usualPorts = { DATABASE_URL: 5432, REDIS_URL: 6379 };

export async function checkPortIsFree(settings: Settings, name: 'WAYPOST_PORT' | 'WAYPOST_API_PORT'): Promise<void> {
  const { [name]: port, WAYPOST_HOST: host } = settings;
  const failure = await listenFailure(port, host);
  if (!failure) return;
  if (failure.code === 'EADDRINUSE') {
    throw new StartupError(`Port ${port} is taken by another program: stop that, or set ${name} to a free port`);
  }
  if (failure.code === 'EACCES') throw new StartupError(`This user may not listen on port ${port}: change ${name}`);
  throw new StartupError(
    `WAYPOST_HOST must be an address of this machine, and ${host} is not (${String(failure.code)})`,
  );
}

/** The apps would wait for ever, which at a start mostly hides a mistyped address. */
export async function checkServerAnswers(
  settings: Settings,
  name: keyof typeof usualPorts,
  signal: AbortSignal,
): Promise<void> {
  const url = settings[name];
  if (url === undefined) return;
  const address = addressOf(new URL(url), usualPorts[name]);
  const deadline = performance.now() + patienceMs;
  while (true) {
    const failure = await connectFailure(address, signal);
    if (failure === undefined) return;
    if (performance.now() > deadline) {
      const place = 'path' in address ? address.path : `${String(address.host)}:${address.port}`;
      throw new StartupError(`Cannot reach the server of ${name} at ${place} (${failure})`);
    }
    await sleep(retryMs, undefined, { signal });
  }
}

// PostgreSQL's URLs may also give the host, or the folder of a socket, as a parameter.
function addressOf(url: URL, usualPort: number): NetConnectOpts {
  const host = url.searchParams.get('host') ?? url.hostname.replace(/%2F/gi, '/').replace(/^\[|\]$/g, '');
  const port = Number(url.searchParams.get('port') ?? url.port) || usualPort;
  return host.startsWith('/') ? { path: `${host}/.s.PGSQL.${port}` } : { host: host || 'localhost', port };
}

async function connectFailure(address: NetConnectOpts, signal: AbortSignal): Promise<string | undefined> {
  const socket = connect({ ...address, timeout: connectTimeoutMs });
  socket.on('timeout', () => socket.destroy(new Error('no answer')));
  try {
    await once(socket, 'connect', { signal });
    return undefined;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return code ?? message;
  } finally {
    socket.destroy();
  }
}
