import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Installation, type Launch } from '../launcher/launch';
import { eventually } from '../support/eventually';
import { type Example, examplesOf } from './markdown';

const [start, ...tutorial] = examplesOf('docs/tutorial.md');

let installation: Installation;
let waypost: Launch;

beforeAll(async () => {
  installation = await Installation.create();
  writeFileSync(variablesFile(), '');
  waypost = await shell(start!.commands).prints('/setup#');
});
afterAll(() => installation.remove());

it('runs the tutorial, from an empty data folder, with the output that it shows', async () => {
  expect(normalize(waypost.stdout)).toMatch(patternOf(start!.output!));
  expect(tutorial.filter(({ output }) => output !== undefined).length).toBeGreaterThan(5);
  for (const example of tutorial) await check(example);
});

it('runs the guide to managing links, with the output that it shows', async () => {
  const examples = examplesOf('docs/links.md');
  expect(examples.length).toBeGreaterThan(5);
  await run(`KEY=${installation.read('admin-key')}`);
  for (const example of examples) {
    const id = /^\{"id":"(\w+)"/.exec(await check(example))?.[1];
    if (id !== undefined) await run(`ID=${id}`);
  }
});

/** Commands that only read are repeated until they match, because clicks and rules take a moment to show. */
function check({ commands, output = '…' }: Example): Promise<string> {
  const attempt = async (): Promise<string> => {
    const printed = normalize(await run(commands));
    // curl exits with 0 when the API refuses a request.
    expect(printed).not.toContain('"requestId"');
    expect(printed).toMatch(patternOf(output));
    return printed;
  };
  return /\s(-d|-X|--json|shorten)\s/.test(commands) ? attempt() : eventually(attempt);
}

/** Runs commands as if they were all typed into one terminal: each sees the variables that earlier ones set. */
async function run(commands: string): Promise<string> {
  const file = `'${variablesFile()}'`;
  const launch = shell(`. ${file}; set -a\n${commands}\nexport -p > ${file}`);
  const code = await launch.ended;
  if (code !== 0) throw new Error(`${commands} ended with ${code}:\n${launch.stderr}`);
  return launch.stdout;
}

function shell(script: string): Launch {
  const { apiPort, visitorPort } = installation.client.target;
  const env = {
    // Empty, so that the first start generates the key, as it does for a reader.
    WAYPOST_ADMIN_KEY: '',
    // Nothing leaves this machine, and npx leaves nothing in the developer's cache.
    no_proxy: '*',
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
    npm_config_cache: join(installation.scratch, 'npm'),
  };
  const onOwnPorts = script.replace(/:808[01]\b/g, (port) => `:${port === ':8080' ? visitorPort : apiPort}`);
  return installation.launch(env, ['sh', '-ec', onOwnPorts]);
}

function variablesFile(): string {
  return join(installation.scratch, 'variables');
}

/** Puts the default ports back, and ignores line endings and the padding of columns. */
function normalize(output: string): string {
  const { apiPort, visitorPort } = installation.client.target;
  return output
    .replaceAll(`:${visitorPort}`, ':8080')
    .replaceAll(`:${apiPort}`, ':8081')
    .replaceAll('\r', '')
    .replace(/ +/g, ' ')
    .trim();
}

/** In the output that a page shows, `…` stands for any text. */
function patternOf(shown: string): RegExp {
  const literals = normalize(shown)
    .split('…')
    .map((text) => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&'));
  return new RegExp(`^${literals.join('.*')}$`, 's');
}
