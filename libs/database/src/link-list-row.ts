import { hash } from 'node:crypto';
import { foldKey, isStorable, keysOf, type Link } from '@waypost/domain';
import type { Tables } from './tables';

/** A link's row in the link list, which the projector writes and the command app queries. */
export function linkListRow(link: Link): Record<keyof Tables['link_list'], unknown> {
  const { url, title, notes, tags, disabled, activeFrom, expiresAt, maxClicks } = link.settings;
  return {
    id: link.id,
    domain: link.domain,
    created_at: link.createdAt,
    url_digest: urlDigest(url),
    tags,
    search: searchForm([...keysOf(link), ...spellingsOf(url), title, notes, ...tags].join('\n')),
    trashed: link.trashed,
    disabled,
    active_from: activeFrom,
    expires_at: expiresAt,
    max_clicks: maxClicks,
    link,
  };
}

/** A URL can be too long for an index, so its digest is indexed instead. */
export function urlDigest(url: string): string {
  return hash('sha256', url, 'base64url');
}

/** Case is dropped here rather than in SQL, where it would depend on the database's locale. */
export function searchForm(text: string): string {
  return foldKey(text);
}

/** People search for "größe", not for "gr%C3%B6%C3%9Fe". */
function spellingsOf(url: string): string[] {
  try {
    const decoded = decodeURI(url);
    return decoded !== url && isStorable(decoded) ? [url, decoded] : [url];
  } catch {
    return [url];
  }
}
