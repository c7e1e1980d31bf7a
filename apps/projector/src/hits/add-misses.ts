import { isIP } from 'node:net';
import { MISS_TEXT_LIMIT, parseMissSubject, type HitCount } from '@waypost/click-stream';
import { parseUrl } from '@waypost/domain';
import { sql } from 'kysely';
import type { Locked } from '../coordination/locking-transaction';
import { missLimits } from '../limits';

export async function addMisses(transaction: Locked, counts: Map<string, HitCount>): Promise<void> {
  const rows = [...counts].flatMap(([subject, { hits, lastAt, referrer }]) => {
    const miss = parseMissSubject(subject);
    return miss ? [{ hits, last_seen: new Date(lastAt), referrer: referringPage(referrer), ...miss }] : [];
  });
  await sql`
    insert into misses select * from json_populate_recordset(null::misses, ${JSON.stringify(rows)})
    on conflict (domain, path) do update
    set hits = misses.hits + excluded.hits, last_seen = greatest(misses.last_seen, excluded.last_seen),
      referrer = coalesce(excluded.referrer, misses.referrer)`.execute(transaction);

  // Keeping both the most frequent and the latest stops a scanner from evicting the important misses or the new ones.
  const { maxPerDomain, keptPerDomain } = missLimits;
  await sql`
    delete from misses where ctid = any(array(
      select ctid from (
        select ctid, row_number() over (partition by domain order by hits desc, last_seen desc) as by_hits,
          row_number() over (partition by domain order by last_seen desc) as by_time
        from misses where domain in (
          select domain from misses where domain = any(${[...new Set(rows.map((row) => row.domain))]}::text[])
          group by domain having count(*) > ${maxPerDomain}
        )
      ) ranked where by_hits > ${keptPerDomain} and by_time > ${keptPerDomain}
    ))`.execute(transaction);
}

/** The page with the broken link, without its query and credentials. Returns null if its host is an IP address. */
function referringPage(referrer: string | undefined): string | null {
  const url = referrer === undefined ? undefined : parseUrl(referrer);
  if (!url || !/^https?:$/.test(url.protocol) || isIP(url.hostname) || url.hostname.startsWith('[')) return null;
  return (url.origin + url.pathname).slice(0, MISS_TEXT_LIMIT);
}
