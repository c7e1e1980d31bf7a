export interface RedisNode {
  host: string;
  port: number;
}

interface Login {
  username?: string;
  password?: string;
}

/** A parsed `REDIS_URL`. `nodes` are the hosts that it names: the server, some nodes of a cluster, or the sentinels. */
export type RedisAddress =
  | { kind: 'server'; tls: boolean; nodes: RedisNode[]; url: string }
  | { kind: 'cluster'; tls: boolean; nodes: RedisNode[]; login: Login }
  | { kind: 'sentinel'; tls: boolean; nodes: RedisNode[]; login: Login; master: string; db: number }
  | { kind: 'socket'; tls: false; path: string; login: Login; db: number };

const schemes = 'redis://, rediss://, redis[s]+cluster://, redis[s]+sentinel:// or redis+unix://';

const forms = {
  cluster: 'redis+cluster://[user:password@]host:port[,host:port], with no database or parameters',
  sentinel: 'redis+sentinel://[user:password@]host:port[,host:port]/master-name[/database]',
  unix: 'redis+unix://[user:password@]/path/to/socket[?db=number]',
};

/** Returns the address, or an error message. The message never quotes the URL, which may hold a password. */
export function parseRedisUrl(text: string): RedisAddress | string {
  // The standard URL parser does not accept a list of hosts.
  const [, scheme, variant, userInfo = '', hosts = '', rest = ''] =
    /^(rediss?)(?:\+(cluster|sentinel|unix))?:\/\/(?:([^/?#]*)@)?([^/?#]*)(.*)$/i.exec(text) ?? [];
  const tls = scheme?.toLowerCase() === 'rediss';
  const kind = variant?.toLowerCase() as keyof typeof forms | undefined;
  if (scheme === undefined || (tls && kind === 'unix')) return `must be a URL that begins with ${schemes}`;
  if (decoded(userInfo) === undefined) return 'must have each % in its user and password written as %25';
  if (kind === undefined) return parseServerUrl(text, tls, hosts);

  const [username, ...password] = userInfo.split(':').map(decoded);
  const login = { username: username || undefined, password: password.join(':') || undefined };
  const formatError = `must have the form ${forms[kind]}`;
  if (kind === 'unix') {
    const [, written, db = 0] = /^(\/[^?#]+)(?:\?db=(\d{1,5}))?$/.exec(rest) ?? [];
    const path = written && decoded(written);
    return path && ['', 'localhost'].includes(hosts)
      ? { kind: 'socket', tls: false, path, login, db: +db }
      : formatError;
  }

  const nodes = hosts.split(',').map((host) => parseNode(host, kind === 'cluster' ? 6379 : 26_379));
  if (!nodes.every((node) => node !== undefined)) return formatError;
  if (kind === 'cluster') return /^(\/0?)?$/.test(rest) ? { kind, tls, nodes, login } : formatError;
  const [, master, db = 0] = /^\/([\w.-]+)(?:\/(\d{1,5}))?$/.exec(rest) ?? [];
  return master ? { kind, tls, nodes, login, master, db: +db } : formatError;
}

/** The URL is kept as it is, because ioredis parses it itself, with any options in its query. */
function parseServerUrl(url: string, tls: boolean, hosts: string): RedisAddress | string {
  if (hosts.includes(',')) return 'must begin with redis+cluster:// or redis+sentinel:// to name several hosts';
  if (!URL.canParse(url)) return 'must have the form redis://[user:password@]host[:port][/database]';
  const { hostname, port, searchParams } = new URL(url);
  const host = unbracketed(hostname) || (searchParams.get('host') ?? 'localhost');
  return { kind: 'server', tls, url, nodes: [{ host, port: Number(port || searchParams.get('port')) || 6379 }] };
}

function parseNode(text: string, defaultPort: number): RedisNode | undefined {
  const [, host, port = defaultPort] = /^([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?$/i.exec(text) ?? [];
  return host && +port >= 1 && +port <= 65_535 ? { host: unbracketed(host), port: +port } : undefined;
}

function unbracketed(host: string): string {
  return host.replace(/^\[|\]$/g, '');
}

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}
