import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Platform } from '../support/platform';
import { makeScratchFolder, neutralEnvironment, projectRoot, removeFolder } from '../support/scratch';
import { sharePlatform } from '../support/shared-platform';
import { makeClone } from './repository';

const scratch = makeScratchFolder();
const project = join(scratch, 'project');
const installed = join(project, 'node_modules/@waypost/client');
let platform: Platform;

sharePlatform((started) => (platform = started));

beforeAll(async () => {
  // A fresh clone has no generated types, so this also shows that packing generates them.
  const clone = join(scratch, 'clone');
  makeClone(clone);
  symlinkSync(join(projectRoot, 'node_modules'), join(clone, 'node_modules'));
  await run(join(clone, 'libs/client'), 'npm', ['pack', '--pack-destination', scratch]);
  removeFolder(clone);

  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }\n');
  const tarball = readdirSync(scratch).find((name) => name.endsWith('.tgz'))!;
  await run(project, 'npm', ['install', '--prefer-offline', '--no-audit', '--ignore-scripts', join(scratch, tarball)]);
});
afterAll(() => removeFolder(scratch));

function run(cwd: string, command: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env: { ...neutralEnvironment(), ...env }, timeout: 240_000 }, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}

/** Compiles strictly, and checks the client's own declarations too. */
function compile(files: Record<string, string>, options: object): Promise<string> {
  for (const [name, source] of Object.entries(files)) writeFileSync(join(project, name), source);
  const compilerOptions = { strict: true, target: 'es2022', skipLibCheck: false, ...options };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: Object.keys(files) }));
  return run(project, process.execPath, [join(projectRoot, 'node_modules/typescript/bin/tsc')]);
}

function examplesIn(file: string): string {
  return [...readFileSync(file, 'utf8').matchAll(/^```ts\n([^]*?)^```/gm)].map((match) => match[1]).join('\n');
}

it('installs with its two dependencies, and nothing of the platform', () => {
  expect(readdirSync(installed).sort()).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
  const packages = readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.'));
  expect(packages.sort()).toEqual(['@waypost', 'eventsource-parser', 'standardwebhooks']);
  expect(existsSync(join(installed, 'dist/generated/methods.d.ts'))).toBe(true);
});

it("type-checks and runs the guide's and the README's examples in Node", async () => {
  await compile(
    {
      'guide.ts': examplesIn(join(projectRoot, 'docs/client.md')),
      'readme.ts': examplesIn(join(installed, 'README.md')),
    },
    { module: 'nodenext', lib: ['es2022'], types: ['node'], typeRoots: [join(projectRoot, 'node_modules/@types')] },
  );
  const { apiPort, visitorPort, key } = platform.client.target;
  const env = { WAYPOST_API_URL: `http://127.0.0.1:${apiPort}`, WAYPOST_API_KEY: key };
  const printed = await run(project, process.execPath, ['guide.js'], env);
  expect(printed.split('\n')).toEqual(
    expect.arrayContaining([
      `http://localhost:${visitorPort}/spring has 0 clicks`,
      'That key is taken. Try spring-2',
      'The same link: true',
      'The import is done, with 0 problems',
      'A click led to https://example.com/spring',
    ]),
  );
  expect(await run(project, process.execPath, ['readme.js'], env)).toContain(`:${visitorPort}/spring`);
});

it("rejects wrong calls at compile time in a browser project, which has none of Node's types", async () => {
  const source = `
    import { ApiError, createClient, verifyWebhook } from '@waypost/client';
    const waypost = createClient({ baseUrl: location.origin, fetch });
    await waypost.startImport(new File([], 'links.csv'), { dryRun: true });
    // @ts-expect-error The URL is required.
    await waypost.createLink({ key: 'a' });
    // @ts-expect-error There is no such order.
    await waypost.listLinks({ sort: 'longest' });
    // @ts-expect-error A link has no such field.
    for await (const link of waypost.listLinks().items()) link.address;
    // @ts-expect-error A single link has no pages.
    waypost.getLink('a').items();
    // @ts-expect-error Reading takes no version.
    await waypost.getDomain('a', { ifMatch: 1 });
    // @ts-expect-error There is no such code.
    export const isTeapot = (error: ApiError) => error.code === 'teapot';
    const message = verifyWebhook('', '', new Headers());
    // @ts-expect-error Only a batch has clicks.
    if (message.type === 'LinkCreated') message.data.clicks;
  `;
  const options = { module: 'preserve', lib: ['es2022', 'dom'], types: [], noEmit: true };
  expect(await compile({ 'browser.ts': source }, options)).toBe('');
});
