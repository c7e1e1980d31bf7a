import { isIP } from 'node:net';
import { MISS_TEXT_LIMIT, parseMissSubject, type Tally } from '@waypost/click-stream';
import type { Tables } from '@waypost/database';
import { parseUrl } from '@waypost/domain';
import { sql, type Transaction } from 'kysely';

/** A domain that passes `most` keeps its `kept` most frequent misses and its `kept` latest. */
export const MISSES_PER_DOMAIN = { most: 10_000, kept: 4000 };

export async function addMisses(transaction: Transaction<Tables>, tallies: Map<string, Tally>): Promise<void> {
  const rows = [...tallies].flatMap(([subject, { hits, lastAt, referrer }]) => {
    const miss = parseMissSubject(subject);
    return miss ? [{ ...miss, hits, last_seen: new Date(lastAt), referrer: referringPage(referrer) }] : [];
  });
  await sql`
    insert into misses select * from json_populate_recordset(null::misses, ${JSON.stringify(rows)})
    on conflict (domain, path) do update
    set hits = misses.hits + excluded.hits, last_seen = greatest(misses.last_seen, excluded.last_seen),
      referrer = coalesce(excluded.referrer, misses.referrer)`.execute(transaction);

  // So a scanner pushes out neither the paths that matter most, nor one that has only begun to be missed.
  const { most, kept } = MISSES_PER_DOMAIN;
  await sql`
    delete from misses where ctid = any(array(
      select ctid from (
        select ctid, row_number() over (partition by domain order by hits desc, last_seen desc) as by_hits,
          row_number() over (partition by domain order by last_seen desc) as by_time
        from misses where domain in (
          select domain from misses where domain = any(${[...new Set(rows.map((row) => row.domain))]}::text[])
          group by domain having count(*) > ${most}
        )
      ) ranked where by_hits > ${kept} and by_time > ${kept}
    ))`.execute(transaction);
}

/** The page with the broken link. Its query and password are left out, and so is a page that an address names. */
function referringPage(referrer: string | undefined): string | null {
  const url = referrer === undefined ? undefined : parseUrl(referrer);
  if (!url || !/^https?:$/.test(url.protocol) || isIP(url.hostname) || url.hostname.startsWith('[')) return null;
  return (url.origin + url.pathname).slice(0, MISS_TEXT_LIMIT);
}
