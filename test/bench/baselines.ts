import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { eventually } from '../support/eventually';
import { send } from '../support/http';
import { freePort } from '../support/ports';
import { makeScratchFolder, removeFolder } from '../support/scratch';
import { TestProcess } from '../support/test-process';
import { destinationPrefix } from './traffic';

/** A server that Waypost is measured against. */
export interface Baseline {
  port: number;
  stop(): Promise<void>;
}

export function startBareServer(): Promise<Baseline> {
  return startScript('bare-server.js', `${destinationPrefix}5000`);
}

export function startBareInsert(databaseUrl: string): Promise<Baseline> {
  return startScript('bare-insert.js', databaseUrl);
}

async function startScript(name: string, argument: string): Promise<Baseline> {
  const port = await freePort();
  const args = [fileURLToPath(new URL(name, import.meta.url)), String(port), argument];
  const server = new TestProcess({ name, command: process.execPath, args, options: {}, stopSignal: 'SIGTERM' });
  await server.start();
  return { port, stop: () => server.stop() };
}

/** One process that looks the same links up in a `map` and records nothing. Undefined where nginx is not installed. */
export async function startNginxMap(links: number): Promise<Baseline | undefined> {
  const command = ['nginx', '/usr/sbin/nginx'].find((path) => spawnSync(path, ['-v']).error === undefined);
  if (!command) return undefined;
  const [port, folder] = [await freePort(), makeScratchFolder()];
  const entries = Array.from({ length: links }, (_, index) => `/k${index} ${destinationPrefix}${index};`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path temp;`);
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
    http {
      access_log off; keepalive_requests 1000000000; map_hash_max_size ${8 * links}; map_hash_bucket_size 128;
      ${temporary.join(' ')}
      map $uri $destination { ${entries.join('\n')} }
      server { listen 127.0.0.1:${port}; return 302 $destination; }
    }`,
  );
  const server = spawn(command, ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { stdio: 'inherit' });
  const stop = async () => {
    if (server.kill()) await once(server, 'exit');
    removeFolder(folder);
  };
  await eventually(() => send(port, 'GET', '/k0', {})).catch(async (error: unknown) => {
    await stop();
    throw error;
  });
  return { port, stop };
}
