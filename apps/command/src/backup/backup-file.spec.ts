import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gunzipSync, gzipSync } from 'node:zlib';
import { type Entry, type Header, readBackupFile, writeBackupFile } from './backup-file';

const folder = mkdtempSync(join(tmpdir(), 'waypost-test-'));
const header: Header = {
  kind: 'header',
  createdAt: '2030-01-01T00:00:00.000Z',
  migrations: [],
  events: {},
  position: 0,
};
const entries: Entry[] = [{ kind: 'rows', text: 'a secret\t🦊\n' }];
let whole: Buffer;

beforeAll(async () => {
  await writeBackupFile(join(folder, 'whole'), header, Readable.from(entries));
  whole = readFileSync(join(folder, 'whole'));
});
afterAll(() => rmSync(folder, { recursive: true }));

function read(bytes: Buffer): Promise<unknown[]> {
  writeFileSync(join(folder, 'read'), bytes);
  return Readable.from(readBackupFile(join(folder, 'read'), () => undefined)).toArray();
}

it('reads back what was written', async () => {
  expect(await read(whole)).toEqual([header, ...entries]);
});

it('refuses a file that is cut anywhere', async () => {
  for (let length = 0; length < whole.length; length++) {
    await expect(read(whole.subarray(0, length))).rejects.toThrow(/damaged/);
  }
});

it.each<[string, (text: string) => string, RegExp]>([
  ['lacks its last line', (text) => text.replace(/.+\n$/, ''), /end is missing/],
  ['has a changed value', (text) => text.replace('secret', 'sacred'), /checksum/],
  ['has a broken line', (text) => text.replace('"a secret', 'a secret'), /damaged: a line cannot be read$/],
  ['has an endless line', (text) => text.replace('secret', 'x'.repeat(8_100_000)), /too long/],
  ['goes on after its end', (text) => text + text, /after its end/],
  ['is something else', () => 'key,url\n', /not a Waypost backup/],
  ['has a newer format', () => '{"format":"waypost-backup","version":2}\n', /newer Waypost/],
])('refuses a file that %s', async (_name, change, cause) => {
  await expect(read(gzipSync(change(gunzipSync(whole).toString())))).rejects.toThrow(cause);
});
