import { parseUrl } from '@waypost/domain';
import { type CompiledRule, decodeLoosely } from '@waypost/routing';
import {
  type Answer,
  comment,
  type Dialect,
  type ExportedSite,
  type KeyEntry,
  type Note,
  NotExportable,
  partsOf,
  postIdOf,
  requireWebUrl,
} from './dialect';
import { captureIn, isCapture, type Piece, targetOf } from './rule-target';

/** A line needs a target even where nothing is redirected. */
const errorPage = '/404.html';

export class Redirects implements Dialect {
  readonly maxLineBytes = Infinity;

  constructor(private readonly site: ExportedSite) {}

  head(): string[] {
    return [
      comment('For every link: clicks are not counted, and final punctuation is not dropped.'),
      comment('The host decides whether case counts, and whether the query is forwarded.'),
    ];
  }

  key({ key, anyCase, answer }: KeyEntry, note: Note): string[] {
    if (!anyCase) note("a host that ignores case sends the older link's visitors here too");
    const postId = postIdOf(key);
    const rest = this.answer(answer, note);
    return [
      `/${encodePath(key)} ${rest}`,
      ...(postId === undefined ? [] : ['p', 'page_id']).map((name) => `/ ${name}=${postId} ${rest}`),
    ];
  }

  below({ key, answer }: KeyEntry, note: Note): string[] {
    return [`/${encodePath(key)}/* ${this.answer(answer, note, answer.forwardPath)}`];
  }

  rule(rule: CompiledRule, note: Note): string[] {
    const { action, query, position, ignoreCase, forwardQuery, allowQuery } = rule.settings;
    if (action.type === 'page') throw new NotExportable('a page cannot be carried');
    const { from, names } = sourceOf(rule);
    const conditions = Object.entries(query).map(([name, value]) => {
      const capture = captureIn(value);
      if (capture !== undefined) names.set(capture, capture);
      return `${encodeValue(name)}=${capture === undefined ? encodeValue(value) : value}`;
    });
    if (ignoreCase) note('ignoreCase cannot be carried');
    const line = (to: string, status: number): string[] => [
      [from, ...conditions, to, this.status(status, position === 'top')].join(' '),
    ];
    if (action.type === 'gone') return line(errorPage, 410);

    if (!forwardQuery || allowQuery) note('the host may forward parameters that Waypost holds back');
    const { origin, path, ...rest } = targetOf(rule);
    const to = fill([...path, ...rest.query, ...rest.fragment], names);
    requireWebUrl(origin + to, '_redirects');
    if (action.type === 'rewrite') return line(to, 200);
    const isOwn = origin === '' || parseUrl(origin)?.host === this.site.address.host;
    if (isOwn && conditions.length === 0 && matchesOwnTarget(from, partsOf(to).base)) {
      throw new NotExportable('it would match its own target, and only Waypost skips a rule that does');
    }
    return line(origin + to, action.status);
  }

  private answer({ status, url, forwardQuery }: Answer, note: Note, withRest = false): string {
    if (url === undefined) return `${errorPage} ${this.status(status)}`;
    requireWebUrl(url, '_redirects');
    if (forwardQuery === false) note('the host may forward the query, which Waypost does not');
    const [, origin = '', path = ''] = /^([^:]+:\/\/[^/]*)(.*)$/s.exec(url) ?? [];
    const { base, query, fragment } = partsOf(path);
    const rest = withRest ? [base.endsWith('/') ? base : `${base}/`, { capture: 'splat' }] : [base];
    const to = fill([...rest, query + fragment], new Map(withRest ? [['splat', 'splat']] : []));
    return `${origin}${to} ${this.status(status)}`;
  }

  /** Without the "!", a file of the site takes precedence. */
  private status(status: number, isTop = false): string {
    return isTop || !this.site.settings.siteFirst ? `${status}!` : String(status);
  }
}

/** The path with its placeholders, and the placeholder for each of the rule's captures. */
function sourceOf({ pattern, settings }: CompiledRule): { from: string; names: Map<string, string> } {
  const names = new Map<string, string>();
  if (pattern.kind === 'exact') return { from: encodePath(pattern.path) || '/', names };
  if (settings.syntax === 'regex') throw new NotExportable('_redirects has no regexes');

  const [, body = '', splat] = /^(.*?)(\(\?:\/\(\.\*\)\)\?|\(\.\*\))?\/\?\$$/s.exec(pattern.source) ?? [];
  let group = 0;
  const placeholder = (given?: string): string => {
    group++;
    const captures = [...pattern.groups].flatMap(([name, number]) => (number === group ? [name] : []));
    const name = given ?? captures.find((capture) => /^(?!splat$)[a-z_]\w*$/i.test(capture)) ?? `part${group}`;
    for (const capture of captures) names.set(capture, name);
    return name;
  };
  const segments = body.split(/(?<!\[\^)\//).map((segment) => {
    if (segment === '([^/]+)') return `:${placeholder()}`;
    if (/^(?:\\.|[^\\(])*$/s.test(segment)) return encodePath(segment.replace(/\\(.)/gs, '$1'));
    throw new NotExportable('_redirects has placeholders only for whole segments of any text, and a * only at the end');
  });
  if (splat) placeholder('splat');
  return { from: segments.join('/') + (splat ? (splat === '(.*)' ? '*' : '/*') : ''), names };
}

/** A colon in text is encoded where it would be read as a placeholder. */
function fill(pieces: Piece[], names: Map<string, string>): string {
  const placeholders = [...names.values()];
  const asText = (text: string): string =>
    text.replace(/:(?=([a-z_]\w*))/gi, (colon, word: string, index: number) =>
      /\w/.test(text.charAt(index - 1)) && !placeholders.some((name) => word.startsWith(name)) ? colon : '%3A',
    );
  const texts = pieces.map((piece, index) => {
    if (isCapture(piece)) return `:${names.get(piece.capture) ?? ''}`;
    if (isCapture(pieces[index - 1]) && /^\w/.test(piece))
      throw new NotExportable('text would run on from a placeholder');
    return asText(piece);
  });
  return texts.join('');
}

/** Whether a source matches its own target, which would be a redirect loop. */
function matchesOwnTarget(from: string, to: string): boolean {
  const bare = (path: string): string => decodeLoosely(path).replace(/\/$/, '');
  if (bare(from.replace(/\*$/, ':splat')) === bare(to)) return true;
  return from.endsWith('*') && !to.includes(':') && `${bare(to)}/`.startsWith(decodeLoosely(from.slice(0, -1)));
}

function encodeValue(text: string): string {
  return encodeURIComponent(text).replaceAll('*', '%2A');
}

function encodePath(path: string): string {
  return path.replace(/[^\w/.~+@,=&!$()';-]+/gu, encodeValue);
}
