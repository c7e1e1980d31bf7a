import { limits } from '@waypost/domain';
import { problem } from '../problems';
import type { ImportRecord, LinkRecord, RowNote } from '../records';
import { addressesOf, keyIn } from './addresses';
import type { LinkRow } from './fields';
import { type RowContext, RowReader } from './row-reader';

/** Returns a row's links and the notes on them, or the problem that refuses the row. No field may be an empty string. */
export function linkRecords({ line, fields }: LinkRow, context: RowContext): ImportRecord[] {
  const { url } = fields;
  if (url === undefined) return [problem(line, 'invalid-url', 'url: the row has no destination')];
  if (url.includes('\uFFFD')) return [problem(line, 'invalid-url', 'url: holds bytes that are not in the encoding')];
  const row = new RowReader(line, fields, context);
  const link = row.link(url);
  if (row.fault) return [row.fault];
  const addresses = addressesOf(fields, context.base);
  if (addresses.some(({ key }) => key === '')) {
    return [problem(line, 'invalid-key', 'key: the short link is a bare host, with no key after it')];
  }
  if (addresses.length > limits.aliases + 1) {
    return [problem(line, 'invalid-row', `aliases: a link may have at most ${limits.aliases}`)];
  }

  // An alias shares its link's domain, so an address on another host needs a link of its own. The first has the clicks.
  const links: LinkRecord[] = [];
  for (const { host, key } of addresses) {
    const sameHost = links.find((one) => one.host === host);
    if (sameHost) {
      if (key !== undefined) addAliases(sameHost, [key]);
      continue;
    }
    const next = links.length === 0 ? link : withoutAddress(link);
    if (host !== undefined) next.host = host;
    if (key !== undefined) next.key = key;
    links.push(next);
  }
  const aliases = row.list('aliases');
  if (aliases) addAliases(link, aliases.map(keyIn));
  if (row.notes.length === 0) return links;
  for (const further of links.slice(1)) further.sharesNotes = true;
  return [...links, ...row.notes.map((note): RowNote => ({ rowRecords: links.length, ...note }))];
}

function withoutAddress({ host, key, aliases, clicks, ...shared }: LinkRecord): LinkRecord {
  return Object.assign(shared, { settings: { ...shared.settings } });
}

function addAliases(link: LinkRecord, more: string[]): void {
  const aliases = [...new Set([...(link.aliases ?? []), ...more])].filter((alias) => alias !== link.key);
  if (aliases.length > 0) link.aliases = aliases;
}
