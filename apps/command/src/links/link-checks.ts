import { type Database, urlDigest } from '@waypost/database';
import { destinationsOf, type Link, urlListSettingNames, urlSettingNames } from '@waypost/domain';
import { sql } from 'kysely';
import { z } from 'zod';

export const checkSchema = z
  .object({
    broken: z.boolean(),
    url: z.string().describe('A destination that is broken; if none is, the first that has been checked.'),
    status: z.int().nullable().describe('The HTTP status after redirects, or null if no answer came.'),
    error: z.string().nullable().describe('Why no answer came, such as dns, connection, tls or timeout.'),
    checkedAt: z.iso.datetime(),
  })
  .meta({ id: 'LinkCheck' });

export type Check = z.output<typeof checkSchema>;

// Check results lag behind the log, so both readers below ignore results for destinations that a link no longer has.

/** The latest result for each of these links that has one, by id. */
export async function checksOf(database: Database, links: Link[]): Promise<Map<string, Check>> {
  const rows = await database
    .selectFrom('link_checks')
    .innerJoin('checked_domains', 'checked_domains.domain', 'link_checks.domain')
    .select(['link_id', 'url_digest', 'broken', 'status', 'error', 'checked_at'])
    .where(sql<boolean>`enabled and link_id = any(${links.map(({ id }) => id)}::text[])`)
    .execute();
  const results = new Map(rows.map((row) => [`${row.link_id} ${row.url_digest}`, row]));
  const listed = new Set(rows.map((row) => row.link_id));

  const checks = new Map<string, Check>();
  for (const link of links.filter(({ id, trashed }) => listed.has(id) && !trashed)) {
    const own = destinationsOf(link.settings).flatMap((url) => {
      const row = results.get(`${link.id} ${urlDigest(url)}`);
      if (!row?.checked_at) return [];
      return { broken: row.broken, url, status: row.status, error: row.error, checkedAt: row.checked_at.toISOString() };
    });
    const check = own.find(({ broken }) => broken) ?? own[0];
    if (check) checks.set(link.id, check);
  }
  return checks;
}

const isDestination = sql.join(
  [
    ...urlSettingNames.map((name) => sql`url = link -> 'settings' ->> ${sql.lit(name)}`),
    ...urlListSettingNames.map(
      (name) => sql`link -> 'settings' -> ${sql.lit(name)} @> jsonb_build_array(jsonb_build_object('url', url))`,
    ),
  ],
  sql` or `,
);

/** A condition on a row of link_list. */
export const hasBrokenDestination = sql`exists (
  select from link_checks checks join checked_domains using (domain)
  where checks.link_id = link_list.id and broken and enabled and (${isDestination}))`;
