import type { CompiledRule } from '@waypost/routing';
import { comment, type Dialect, type ExportedSite, type KeyEntry, type Note, postIdOf, requireWebUrl } from './dialect';
import { quoteRegex } from './pcre';
import {
  matchBelow,
  matchRule,
  noteDuplicateParameters,
  type Part,
  type Reply,
  replyOf,
  type RequestMatch,
} from './request-match';

const request = '"%{ENV:WAYPOST_PATH} %{ENV:WAYPOST_BARE} %{ENV:WAYPOST_URI}"';

export class Htaccess implements Dialect {
  readonly maxLineBytes = 8000;

  constructor(private readonly site: ExportedSite) {}

  head(): string[] {
    const { rules, settings } = this.site;
    return [
      comment("For the top folder of the domain's site, in Apache 2.4 with mod_rewrite."),
      comment(
        'For every link: clicks are not counted, case is ignored only in A to Z, and final punctuation is not dropped.',
      ),
      'RewriteEngine On',
      // Rules apply to visitors' requests, not to Apache's internal redirects for index files and error pages.
      ...(rules.length > 0 || settings.notFoundUrl
        ? ['RewriteCond %{ENV:REDIRECT_STATUS} .', 'RewriteRule ^ - [L]']
        : []),
      comment('Keeps the request as it was sent, so that no capture is decoded.'),
      String.raw`RewriteCond %{THE_REQUEST} ^\S+\s((/+([^?\s]*?)/*)(?:\?\S*)?)\s`,
      'RewriteRule ^ - [E=WAYPOST_URI:%1,E=WAYPOST_PATH:%2,E=WAYPOST_BARE:%3]',
    ];
  }

  key({ key, anyCase, answer }: KeyEntry, note: Note): string[] {
    const reply = replyOf(answer);
    noteDuplicateParameters(reply, note);
    const lines = this.lines([], `^${quoteRegex(key)}/?$`, reply, anyCase ? ['NC'] : []);
    const postId = anyCase ? postIdOf(key) : undefined;
    if (postId === undefined) return lines;
    if (reply.forwardQuery) note(`as /?p=${postId} it forwards no query`);
    const condition = `RewriteCond %{QUERY_STRING} (?:^|&)(?:p|page_id)=${postId}(?:&|$)`;
    return [...lines, ...this.lines([condition], '^$', { ...reply, forwardQuery: false })];
  }

  below(entry: KeyEntry, note: Note): string[] {
    return this.matching(matchBelow(entry), note);
  }

  rule(rule: CompiledRule, note: Note): string[] {
    const match = matchRule(rule, this.site.address, note);
    const path = plainPathOf(rule, match);
    if (path === undefined) return this.matching(match, note);
    noteDuplicateParameters(match, note);
    return this.lines([], `^${quoteRegex(path.slice(1))}/?$`, match, rule.settings.ignoreCase ? ['NC'] : []);
  }

  private matching(match: RequestMatch, note: Note): string[] {
    noteDuplicateParameters(match, note);
    return this.lines([`RewriteCond ${request} ${match.regex}`], '^', match);
  }

  /** Group numbers in the reply refer to the last condition. */
  private lines(conditions: string[], pattern: string, reply: Reply, flags: string[] = []): string[] {
    const { status, target, forwardQuery } = reply;
    const rule = (to: string, ...more: string[]): string[] => [
      ...conditions,
      `RewriteRule ${pattern} ${to} [${[...flags, ...more, 'L'].join(',')}]`,
    ];
    if (!target) return status === undefined ? rule('-') : rule('-', status === 410 ? 'G' : `R=${status}`);

    const [address, fragment] = [fill([...target.base, ...target.query]), fill(target.fragment)];
    requireWebUrl(address, 'Apache');
    const redirect = [`R=${status}`, 'NE'];
    const alone = rule(address + fragment, ...redirect, 'QSD');
    if (!forwardQuery) return alone;
    if (fragment === '') return rule(address, ...redirect, 'QSA');
    // QSA would put the query behind the fragment.
    const joined = `${address}${target.query.length > 0 ? '&' : '?'}%{QUERY_STRING}${fragment}`;
    return ['RewriteCond %{QUERY_STRING} .', ...rule(joined, ...redirect), ...alone];
  }
}

/** The path of an exact rule that redirects to another path, which needs only a RewriteRule without a condition. */
function plainPathOf({ pattern, settings }: CompiledRule, { target }: Reply): string | undefined {
  if (pattern.kind !== 'exact' || Object.keys(settings.query).length > 0) return undefined;
  const leadsTo = (target?.base.slice(1).join('') ?? '').replace(/\/$/, '');
  return /^(?:\/[\w.-]+)+$/.test(pattern.path) && leadsTo.toLowerCase() !== pattern.path.toLowerCase()
    ? pattern.path
    : undefined;
}

/** Apache expands "${name}" as it reads the file, and takes even an escaped backslash to escape the space after it. */
function fill(parts: Part[]): string {
  const asText = (text: string): string => text.replace(/\\$/, '%5C').replace(/[\\$%]|(?<=\$)\{/g, '\\$&');
  return parts.map((part) => (typeof part === 'number' ? `%${part}` : asText(part))).join('');
}
