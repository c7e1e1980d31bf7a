// Rewrites the generated end of docs/asyncapi.yaml. asyncapi.spec.ts fails if it is stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { Document, visit } from 'yaml';
import { projectRoot } from '../support/scratch';
import { eventPayloadSchemas } from './event-payloads';

const filepath = join(projectRoot, 'docs', 'asyncapi.yaml');
const handWritten = /^.*?# The rest of this file is generated[^\n]*\n/s.exec(readFileSync(filepath, 'utf8'))![0];

const generated = new Document(eventPayloadSchemas(), { aliasDuplicateObjects: false });
visit(generated, {
  Collection(_key, node) {
    if (JSON.stringify(node).length < 110) node.flow = true;
  },
});
const text = handWritten + generated.toString({ lineWidth: 0 }).replace(/^(?=.)/gm, '    ');
writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
