import { type Tables, urlDigest } from '@waypost/database';
import { destinationsOf, type Link } from '@waypost/domain';
import { sql, type Transaction } from 'kysely';

/**
 * Makes the check rows of these links match their destinations, and keeps the results of unchanged ones. New rows go
 * `first` or `last` among the checks that are due.
 */
export async function replaceChecks(
  transaction: Transaction<Tables>,
  links: Map<string, Link | undefined>,
  enabledDomains: Set<string>,
  place: 'first' | 'last',
): Promise<void> {
  if (links.size === 0) return;
  const rows = [...links.values()].flatMap((link) => (link && enabledDomains.has(link.domain) ? rowsOf(link) : []));
  const dueAt = place === 'first' ? sql`'epoch'::timestamptz` : sql`now()`;
  await sql`
    with wanted as (
      select * from json_populate_recordset(null::link_checks, ${JSON.stringify(rows)})
    ), removed as (
      delete from link_checks where link_id = any(${[...links.keys()]}::text[])
        and (link_id, url_digest) not in (select link_id, url_digest from wanted)
    ), added as (
      insert into link_checks (link_id, url_digest, url, host_digest, domain, due_at)
      select link_id, url_digest, url, host_digest, domain, ${dueAt} from wanted
      on conflict (link_id, url_digest) do update set due_at = least(link_checks.due_at, excluded.due_at)
      where link_checks.checked_at is null
      returning host_digest
    )
    insert into checked_hosts (host_digest, due_at) select distinct host_digest, ${dueAt} from added
    on conflict (host_digest) do update set due_at = least(checked_hosts.due_at, excluded.due_at)`.execute(transaction);
}

function rowsOf(link: Link): Partial<Record<keyof Tables['link_checks'], string>>[] {
  if (link.trashed || link.settings.disabled) return [];
  return destinationsOf(link.settings)
    .filter((url) => /^https?:/.test(url))
    .map((url) => ({
      link_id: link.id,
      url_digest: urlDigest(url),
      url,
      host_digest: urlDigest(new URL(url).hostname.replace(/\.$/, '')),
      domain: link.domain,
    }));
}
