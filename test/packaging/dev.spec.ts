import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { Installation } from '../launcher/launch';
import { eventually } from '../support/eventually';
import { projectRoot } from '../support/scratch';
import { makeClone } from './repository';

let site: Installation;
beforeAll(async () => void (site = await Installation.withDatabase()));
afterAll(() => site.remove());

it('`npm run dev` restarts only the app whose source changed, serves the console, and stops cleanly', async () => {
  const checkout = join(site.scratch, 'checkout');
  mkdirSync(checkout);
  makeClone(checkout);
  symlinkSync(join(projectRoot, 'node_modules'), join(checkout, 'node_modules'));
  // Only the console's build is reused. Bundles from another folder would differ from the watcher's, and all restart.
  for (const path of ['dist/apps/console', 'dist/console-digest']) {
    cpSync(join(projectRoot, path), join(checkout, path), { recursive: true });
  }

  const dev = await site.launch({}, [process.execPath, 'scripts/dev.js'], { cwd: checkout }).ready();
  expect((await site.client.visit('/nothing')).text).toContain('There is nothing at this address');

  const commandPid = site.pid('command');
  await eventually(() => expect(dev.stdout.match(/Rspack .* compiled/g)).toHaveLength(4), 90_000);
  const source = join(checkout, 'apps/redirect/src/pages/pages.ts');
  writeFileSync(source, readFileSync(source, 'utf8').replace('There is nothing at this address', 'Edited'));
  await eventually(async () => expect((await site.client.visit('/nothing')).text).toContain('Edited'), 90_000);
  expect(site.pid('command')).toBe(commandPid);

  await dev.prints('Local');
  const [consoleUrl] = /(?<=Local: +)http:\/\/localhost:\d+\//.exec(stripVTControlCharacters(dev.stdout))!;
  expect(await (await fetch(consoleUrl)).text()).toContain('/@vite/client');
  expect((await fetch(`${consoleUrl}v1/links`)).status).toBe(401);
  expect(await dev.stop()).toBe(0);
});
