import { urlDigest } from '@waypost/database';
import { checkKey, type Domain, foldKey, limits, type LinkChanges, time } from '@waypost/domain';
import type { Claim } from '@waypost/event-store';
import type { LinkRecord } from '@waypost/import-formats';
import { z } from 'zod';
import { validate } from '../../base/http/schema.pipe';
import { randomKey } from '../../links/key-source';
import type { LinkInput } from '../../links/link-input';
import { linkChangesSchema } from '../../links/link-schemas';
import type { ImportProblem } from '../import-schemas';
import { problemAt } from '../job/batch-report';
import type { ImportDomains } from '../job/import-domains';

/** A record that has passed the checks which need no other link. */
export interface LinkRow {
  record: LinkRecord;
  domain: Domain;
  settings: LinkChanges & { url: string };
  /** What the link brings along from the tool that it comes from. */
  history: z.output<typeof historySchema>;
  /** The valid keys, with the link's main key first. */
  keys: string[];
  /** One for each invalid key. */
  problems: ImportProblem[];
  /** For a row without a key: a claim on its destination, by which a second import recognises it. */
  urlClaim?: Claim;
}

const historySchema = z.object({
  createdAt: time.optional(),
  clicks: z.int().min(0).max(limits.carriedClicks).optional(),
  aliases: z.array(z.string()).max(limits.aliases).optional(),
});

export function keysIn({ key, aliases = [] }: LinkRecord): string[] {
  return key === undefined ? aliases : [key, ...aliases];
}

/** Puts a record through the checks that a link from the API gets. */
export async function validateRow(record: LinkRecord, domains: ImportDomains, input: LinkInput): Promise<LinkRow> {
  const domain = domains.require(record.host);
  const { changes } = await input.read(validate(linkChangesSchema, record.settings, 'row'));
  const settings = changes as LinkRow['settings'];
  const history = validate(historySchema, record, 'row');
  const row: LinkRow = { record, domain, settings, history, keys: [], problems: [] };

  const given = keysIn(record);
  if (given.length === 0) row.urlClaim = { scope: `imported ${domain.name}`, name: urlDigest(settings.url) };
  for (const key of given) {
    try {
      checkKey(key, randomKey);
      if (!row.keys.some((other) => foldKey(other) === foldKey(key))) row.keys.push(key);
    } catch (error) {
      row.problems.push(problemAt(record.line, error));
    }
  }
  return row;
}
