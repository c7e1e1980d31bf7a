import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onPath } from '../../apps/cli/src/files/on-path';
import { eventually } from '../support/eventually';
import { send } from '../support/http';
import { freePort } from '../support/ports';
import { trackProcess } from '../support/run-folder';
import { makeScratchFolder, removeFolder } from '../support/scratch';

export const nginxProgram = [...onPath('nginx'), '/usr/sbin/nginx'].find(existsSync);

/** Serves exported files by host, installed as their header comments instruct. Any other request gets 418. */
export async function startNginx(files: Record<string, string>) {
  if (!nginxProgram) throw new Error('nginx is not installed');
  const [folder, port] = [makeScratchFolder(), await freePort()];
  const servers = Object.entries(files).map(([host, file]) => {
    writeFileSync(join(folder, `${host}.conf`), file);
    const lines = [...file.matchAll(/^# +(if .*)$/gm)].map((match) => match[1]).join('\n');
    return `include ${host}.conf; server { listen 127.0.0.1:${port}; server_name ${host}; ${lines} return 418; }`;
  });
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`);
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
     http { access_log off; ${paths.join(' ')} ${servers.join('\n')} }`,
  );

  const child = spawn(nginxProgram, ['-p', folder, '-c', join(folder, 'nginx.conf')]);
  trackProcess(child.pid);
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  const closed = once(child, 'close');
  const stop = async () => {
    child.kill();
    await closed;
    removeFolder(folder);
  };
  await eventually(async () => child.exitCode !== null || (await send(port, 'GET', '/', {})));
  if (child.exitCode !== null) {
    await stop();
    throw new Error(`nginx refused the file: ${errors}`);
  }
  return { port, stop };
}
