// `npm run openapi` rewrites docs/openapi.json. With --check it fails instead if that is stale. Either way it fails on
// a change that breaks the clients of a release.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { projectRoot } from '../support/scratch';
import { breakingChanges } from './breaking-changes';
import { fixtureNames, readPart } from './fixture';
import { documentOf } from './openapi';

const filepath = join(projectRoot, 'docs', 'openapi.json');
const document = documentOf();
const text = await format(JSON.stringify(document), { ...(await resolveConfig(filepath)), filepath });
const errors = fixtureNames().flatMap((name) =>
  breakingChanges(readPart(name, 'openapi'), document).map((change) => `Breaks ${name}: ${change}`),
);

if (!process.argv.includes('--check')) writeFileSync(filepath, text);
else if (!existsSync(filepath) || readFileSync(filepath, 'utf8') !== text) {
  errors.push('docs/openapi.json is stale: run `npm run openapi`');
}
for (const error of errors) console.error(error);
process.exitCode = errors.length > 0 ? 1 : 0;
