import { parseUrl } from '@waypost/domain';
import { decodeLoosely } from '@waypost/routing';
import { normaliseHeading } from '../tables/row';
import type { Fields } from './fields';

export interface Address {
  host?: string;
  /** Empty for a short link that is only a host. */
  key?: string;
}

/** Every short address of a row's link, with custom ones first. `base` is removed from each path. */
export function addressesOf({ key, shortUrl, customUrl, domain }: Fields, base = '/'): Address[] {
  const short = shortUrl ? parseAddress(shortUrl, base) : undefined;
  const own = key && /^https?:\/\//i.test(key) ? parseAddress(key, base) : undefined;
  // Shlink writes DEFAULT for its main domain.
  const named = domain && normaliseHeading(domain) !== 'default' ? hostIn(domain) : undefined;
  const host = named ?? own?.host ?? short?.host;
  const main = { host, key: own?.key ?? (key ? keyIn(key) : short?.key) };
  if (!customUrl) return [main];

  const custom = customUrl.match(/[^\s,;|"[\]]+/g)?.map((one) => ({ host, ...parseAddress(one, base) })) ?? [];
  return main.key === undefined && custom.length > 0 ? custom : [...custom, main];
}

function parseAddress(text: string, base: string): Address {
  const found = /^(?:https?:)?\/\/([^/?#]*)([^?#]*)|^([^/?#.:]+[.:][^/?#]+)(\/[^?#]*|$)/i.exec(text);
  const path = found ? (found[2] ?? found[4] ?? '') : text;
  const folder = base.endsWith('/') ? base : `${base}/`;
  const written = keyIn(path.startsWith(folder) ? path.slice(folder.length) : path);
  // Waypost answers WordPress's short links, such as /?p=12, with the key s/12.
  const post = written === '' ? /\?(?:p|page_id)=(\d+)$/.exec(text)?.[1] : undefined;
  const key = post === undefined ? written : `s/${post}`;
  return found ? { host: hostIn(found[1] ?? found[3] ?? ''), key } : { key };
}

function hostIn(text: string): string {
  if (/^[a-z\d.-]+$/.test(text)) return text;
  return parseUrl(text.includes('://') ? text : `https://${text}`)?.hostname ?? text;
}

/** Keys contain no quotes, so a leading ' or a surrounding ="…" can only be a spreadsheet's marker for text. */
export function keyIn(cell: string): string {
  if (/^[\w-]+$/.test(cell)) return cell;
  return decodeLoosely(cell.replace(/^'|^="(.*)"$/, '$1').replace(/^\/|\/$/g, ''));
}
