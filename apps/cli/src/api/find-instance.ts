import { isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { dataFolderPath, type Instance, runningInstance } from '../files/running-instance';
import { exitCodes, Failure } from '../terminal/failure';

// libs/settings is not used here, because its schemas take longer to load than a command takes to run.
type Read = (name: string) => string | undefined;

/** Tries WAYPOST_API_URL, then the launcher on the data folder, then a command app on this machine's API port. */
export function findInstance(env: NodeJS.ProcessEnv = process.env): Instance {
  const read: Read = (name) => env[name]?.trim() || undefined;
  const key = readKey(read, 'WAYPOST_API_KEY');
  const url = read('WAYPOST_API_URL');
  if (url !== undefined) {
    // There is no fallback to the admin key, which must never be sent to an address that was typed in.
    if (key === undefined) throw badSetting('WAYPOST_API_KEY must be set along with WAYPOST_API_URL');
    return { url: parseApiUrl(url), key };
  }

  const dataFolder = dataFolderPath(read('WAYPOST_DATA_DIR'));
  const running = runningInstance(dataFolder);
  if (running) return { url: running.url, key: key ?? running.key };

  const given = key ?? readKey(read, 'WAYPOST_ADMIN_KEY');
  if (given !== undefined) return { url: localApiUrl(read), key: given };
  throw new Failure(
    `Waypost is not running on ${dataFolder}. Start it, or set WAYPOST_DATA_DIR, or WAYPOST_API_URL and WAYPOST_API_KEY`,
    exitCodes.unavailable,
  );
}

function readKey(read: Read, name: string): string | undefined {
  const key = read(name);
  if (key !== undefined && !/^[!-~]+$/.test(key)) throw badSetting(`${name} must be ASCII characters without spaces`);
  return key;
}

/** A path is kept, for an API that a proxy serves under one. */
function parseApiUrl(text: string): string {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.href !== url.origin + url.pathname) {
    throw badSetting('WAYPOST_API_URL must be an http:// or https:// address with no user name and no query');
  }
  return url.href.replace(/(\/v1)?\/*$/, '');
}

function localApiUrl(read: Read): string {
  const port = read('WAYPOST_API_PORT') ?? '8081';
  if (!/^\d+$/.test(port) || Number(port) < 1 || Number(port) > 65_535) {
    throw badSetting('WAYPOST_API_PORT must be a whole number from 1 to 65535');
  }
  const own = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  const host = own.find(({ address }) => address === read('WAYPOST_HOST'))?.address ?? '127.0.0.1';
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

function badSetting(message: string): Failure {
  return new Failure(message, exitCodes.settings);
}
