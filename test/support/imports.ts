import type { Client } from './client';
import { eventually } from './eventually';

/** Uploads a file to the client's domain, if it has one, and returns the import's id. */
export async function startImport(client: Client, file: string | Buffer, query = ''): Promise<string> {
  const { host } = client.target;
  const path = `/v1/imports?${[host && `domain=${host}`, query].filter(Boolean).join('&')}`;
  return (await client.expect(202, 'POST', path, Buffer.from(file))).id;
}

export function reportOf(client: Client, id: string): Promise<any> {
  return eventually(async () => {
    const report = await client.get(`/v1/imports/${id}`);
    if (report.state === 'running') throw new Error(`The import is still at ${report.progress}`);
    return report;
  }, 90_000);
}

export async function importFile(client: Client, file: string | Buffer, query = ''): Promise<any> {
  return reportOf(client, await startImport(client, file, query));
}
