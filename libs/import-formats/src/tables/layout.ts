import { type ColumnMapping, type Columns, columnsOf, indexIn } from '../links/columns';
import { toolOf } from '../links/tools';
import type { ImportFormat } from '../options';
import { looksLikeUrl, normaliseHeading, type Row } from './row';

/** What a table holds, and where. */
export type Layout = {
  /** Undefined for a file without a header. */
  header: Row | undefined;
  /** The normalised name of each column. */
  names: string[];
  /** The more columns were recognised, the likelier this layout is. */
  score: number;
} & (
  | {
      holds: 'links';
      tool?: ImportFormat;
      columns: Columns;
      /** In a table without keys, an unused column whose cells look like keys. */
      likelyKeys?: number;
    }
  | { holds: 'rules'; tool: 'redirection' | 'wp-rewrite' }
);

const redirectionColumns = ['source', 'target', 'regex', 'code', 'type', 'hits', 'title', 'status'];
const redirectionSynonyms = Object.entries({
  source: ['from', 'old', 'oldurl', 'oldpath', 'sourceurl', 'redirectfrom'],
  target: ['to', 'new', 'newurl', 'newpath', 'targeturl', 'destination', 'redirectto'],
  code: ['statuscode', 'httpcode'],
});

/** The layout from the best header among the first rows. There may be titles and comments above the header. */
export function layoutByHeader(rows: Row[], mapping: ColumnMapping, format?: ImportFormat): Layout | undefined {
  let best: Layout | undefined;
  for (const [index, header] of rows.entries()) {
    // A header contains no URL or path. If columns are chosen by number, it also comes before the first destination.
    if (looksLikeUrl(header.cells[Number(mapping.get('url')) - 1])) break;
    if (header.cells.some((cell) => /^\s*(?:https?:\/)?\/\S/.test(cell))) continue;
    const names = header.cells.map(normaliseHeading);
    const below = rows.slice(index + 1);
    const asRules = mapping.size === 0 ? ruleLayout(header, names, below, format) : undefined;
    const layout = asRules ?? linkLayout(header, names, mapping, below);
    if (layout && layout.score > (best?.score ?? 0)) best = layout;
  }
  return best;
}

function ruleLayout(header: Row, plain: string[], below: Row[], format?: ImportFormat): Layout | undefined {
  if (plain.includes('match') && plain.includes('query')) {
    return { holds: 'rules', tool: 'wp-rewrite', header, names: plain, score: 3 };
  }
  const names = plain.map((name) => redirectionSynonyms.find(([, synonyms]) => synonyms.includes(name))?.[0] ?? name);
  if (!names.includes('source') || !names.includes('target')) return undefined;
  const certain = format === 'redirection' || (!format && names.includes('regex'));
  const hasKeys = plain.some((name) => /^(?:key|slug|alias|keyword|short.*)$/.test(name));
  const hasTotals = toolOf(plain) !== undefined && !names.includes('code');
  const hasPaths = below.length === 0 || below.some(({ cells }) => cells[names.indexOf('source')]?.includes('/'));
  if (!certain && (format || hasKeys || hasTotals || !hasPaths)) return undefined;
  const score = names.filter((name) => redirectionColumns.includes(name)).length;
  return { holds: 'rules', tool: 'redirection', header, names, score };
}

function linkLayout(header: Row, names: string[], mapping: ColumnMapping, below: Row[]): Layout | undefined {
  const columns = columnsOf(names, mapping, (at) => below.some(({ cells }) => looksLikeUrl(cells[at])));
  const url = columns.get('url');
  if (url === undefined || !header.cells[url]?.trim() || looksLikeUrl(header.cells[url])) return undefined;
  if ([...mapping.values()].some((column) => column !== '' && indexIn(names, column) < 0)) return undefined;
  const hasKeys = (['key', 'shortUrl', 'customUrl'] as const).some((field) => columns.has(field) || mapping.has(field));
  const likelyKeys = hasKeys ? undefined : likelyKeysIn(names, columns, below);
  return { holds: 'links', tool: toolOf(names), header, names, columns, likelyKeys, score: columns.size };
}

/** The first unused column of distinct single words or addresses. Plain numbers are more often ids, counts or dates. */
function likelyKeysIn(names: string[], columns: Columns, below: Row[]): number | undefined {
  const used = new Set(columns.values());
  return [...names.keys()].find((at) => {
    const cells = used.has(at) ? [] : below.map((row) => row.cells[at]?.trim() ?? '').filter((cell) => cell !== '');
    const areWords = cells.every((cell) => /^(?:https?:\/\/)?[\p{L}\p{N}_./-]{1,200}$/u.test(cell));
    return areWords && new Set(cells).size === cells.length && cells.some((cell) => /\p{L}/u.test(cell));
  });
}

/** The layouts that need no header: columns chosen by number, and the files of two plugins. */
export function layoutByContent(rows: Row[], mapping: ColumnMapping, format?: ImportFormat): Layout | undefined {
  const mostly = (test: (cells: string[]) => boolean): boolean =>
    rows.filter(({ cells }) => test(cells.map((cell) => cell.trim()))).length >= Math.max(1, rows.length / 2);
  const links = (columns: Columns, tool?: ImportFormat): Layout => {
    return { holds: 'links', tool, header: undefined, names: [], columns, score: columns.size };
  };

  if (mapping.size > 0) {
    const columns = columnsOf([], mapping, () => true);
    const url = columns.get('url') ?? -1;
    return columns.size === mapping.size && mostly((cells) => looksLikeUrl(cells[url])) ? links(columns) : undefined;
  }
  const isYourls = (cells: string[]): boolean => cells.length === 3 && /^\/[^/]+\/$/.test(cells[0] ?? '');
  const hasHits = rows.some(({ cells }) => Number(cells[2]) > 1 && !/^\s*30[1-8]\s*$/.test(cells[2] ?? ''));
  if (format === 'yourls' ? mostly((cells) => looksLikeUrl(cells[1])) : !format && hasHits && mostly(isYourls)) {
    const columns = columnsOf(['source', 'target', 'hits'], mapping, () => true);
    return links(columns, 'yourls');
  }
  const isRedirect = ([source = '', target, regex = '', code = '']: string[]): boolean =>
    target !== undefined &&
    (/^[01]$/.test(regex) && /^\d{3}$/.test(code) ? true : /^[/^(]/.test(source) && /^(?:\/|https?:\/\/)/.test(target));
  if (format === 'redirection' ? mostly((cells) => cells.length > 1) : !format && mostly(isRedirect)) {
    return { holds: 'rules', tool: 'redirection', header: undefined, names: redirectionColumns, score: 2 };
  }
  return undefined;
}
