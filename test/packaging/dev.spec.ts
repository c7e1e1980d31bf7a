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
  cpSync(join(projectRoot, 'dist'), join(checkout, 'dist'), { recursive: true });

  const dev = await site.launch({}, [process.execPath, 'scripts/dev.js'], { cwd: checkout }).ready();
  expect((await site.client.visit('/nothing')).text).toContain('There is nothing at this address');

  const change = async (from: string, to: string) => {
    const source = join(checkout, 'apps/redirect/src/pages/pages.ts');
    writeFileSync(source, readFileSync(source, 'utf8').replace(from, to));
    await eventually(async () => expect((await site.client.visit('/nothing')).text).toContain(to), 90_000);
  };
  // The watcher's first build may rewrite every bundle. It builds this app last, so it is over once this change is live.
  await change('There is nothing at this address', 'The first edit');
  await eventually(() => site.client.get('/readyz'), 60_000);
  const commandPid = site.pid('command');
  await change('The first edit', 'The second edit');
  expect(site.pid('command')).toBe(commandPid);

  await dev.prints('Local');
  const [consoleUrl] = /(?<=Local: +)http:\/\/localhost:\d+\//.exec(stripVTControlCharacters(dev.stdout))!;
  expect(await (await fetch(consoleUrl)).text()).toContain('/@vite/client');
  expect((await fetch(`${consoleUrl}v1/links`)).status).toBe(401);
  expect(await dev.stop()).toBe(0);
});
