import type { ApiKey, NewApiKey } from '@waypost/client';
import type { Command } from 'commander';
import { connect, pageSize } from '../api/connect';
import { Failure } from '../terminal/failure';
import { printListing } from '../terminal/listing';
import { note, print, printJson } from '../terminal/output';
import { examples, repeated } from '../terminal/usage';

type CreateOptions = Pick<NewApiKey, 'role' | 'kind'> & { domain?: string[]; json?: boolean };

export function addKeys(program: Command): void {
  const help = examples(
    'waypost keys',
    'waypost keys create deploy --role author --domain go.example.com > deploy.key',
    'waypost keys create wordpress --role author --kind yourls',
    'waypost keys revoke deploy',
  );
  const keys = program.command('keys').description('list, create and revoke API keys').addHelpText('afterAll', help);
  keys
    .command('list', { isDefault: true })
    .description('list the keys, without their secrets')
    .option('--json', 'print a JSON array')
    .action(list);
  keys
    .command('create')
    .description('create a key and print its secret, which is shown this once')
    .argument('<name>', 'what the history will call its holder')
    .requiredOption('-r, --role <role>', 'viewer, author, editor or admin')
    .option('-d, --domain <host>', 'keep it to this domain; may be repeated', repeated)
    .option('--kind <kind>', 'yourls makes a signature token for the YOURLS API')
    .option('--json', 'print the key as JSON, with its secret')
    .action(create);
  keys
    .command('revoke')
    .description('end a key for good')
    .argument('<key>', 'its id or its name')
    .option('--json', 'print the revoked key as JSON')
    .action(revoke);
}

function list({ json }: { json?: boolean }): Promise<void> {
  return printListing(connect().listApiKeys({ limit: pageSize }).items(), {
    json,
    none: 'No API keys.',
    columns: {
      id: (key) => key.id,
      name: (key) => key.name,
      role: (key) => key.role,
      kind: (key) => key.kind,
      created: (key) => key.createdAt.slice(0, 10),
      domains: (key) => key.domains?.join(', ') ?? 'all',
    },
  });
}

async function create(name: string, { role, domain, kind, json }: CreateOptions): Promise<void> {
  const key = await connect().createApiKey({ name, role, domains: domain, kind });
  if (json) return printJson(key);
  print(key.secret ?? '');
  note(`Created the ${key.role} key "${key.name}" (${key.id}). Its secret is not shown again.`);
  for (const warning of key.warnings ?? []) note(`waypost: ${warning}`);
}

async function revoke(name: string, { json }: { json?: boolean }): Promise<void> {
  const api = connect();
  const keys: ApiKey[] = [];
  for await (const key of api.listApiKeys({ limit: pageSize }).items()) keys.push(key);
  const withId = keys.filter((key) => key.id === name);
  const found = withId.length > 0 ? withId : keys.filter((key) => key.name === name);
  const [key] = found;
  if (!key) throw new Failure(`No key has the id or name "${name}"`);
  if (found.length > 1) {
    throw new Failure(`${found.length} keys are named "${name}". Give an id: ${found.map(({ id }) => id).join(', ')}`);
  }
  await api.revokeApiKey(key.id);
  if (json) printJson(key);
  else print(`Revoked "${key.name}" (${key.id}).`);
}
