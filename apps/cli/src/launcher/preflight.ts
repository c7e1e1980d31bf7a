import { once } from 'node:events';
import { connect, type NetConnectOpts } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { redisAddress, type Settings, StartupError } from '@waypost/settings';
import { listenFailure } from '../servers/ports';

/** Long enough for a server that was started at the same moment as the launcher. */
const serverWaitMs = 3000;
const connectTimeoutMs = 5000;
const retryMs = 250;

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

/** The apps would wait for the server for ever, which would hide a mistyped address. */
export async function checkServerAnswers(
  settings: Settings,
  name: 'DATABASE_URL' | 'REDIS_URL',
  signal: AbortSignal,
): Promise<void> {
  const url = settings[name];
  if (url === undefined) return;
  const addresses = name === 'REDIS_URL' ? redisAddresses(settings) : [postgresAddress(new URL(url))];
  const deadline = performance.now() + serverWaitMs;
  while (true) {
    const failures = await Promise.all(addresses.map((address) => connectFailure(address, signal)));
    if (failures.includes(undefined)) return;
    if (performance.now() > deadline) {
      const places = addresses.map((at) => ('path' in at ? at.path : `${String(at.host)}:${at.port}`));
      throw new StartupError(
        `Cannot reach the server of ${name} at ${places.join(', ')} (${[...new Set(failures)].join(', ')})`,
      );
    }
    await sleep(retryMs, undefined, { signal });
  }
}

/** Any one node of a cluster, or any one sentinel, leads to the rest. */
function redisAddresses(settings: Settings): NetConnectOpts[] {
  const address = redisAddress(settings);
  return address.kind === 'socket' ? [{ path: address.path }] : address.nodes;
}

// PostgreSQL's URLs may also give the host, or the folder of a socket, as a parameter.
function postgresAddress(url: URL): NetConnectOpts {
  const host = url.searchParams.get('host') ?? url.hostname.replace(/%2F/gi, '/').replace(/^\[|\]$/g, '');
  const port = Number(url.searchParams.get('port') ?? url.port) || 5432;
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
