import { createHash } from 'node:crypto';
import type { CompiledRule } from '@waypost/routing';
import { comment, type Dialect, type ExportedSite, type KeyEntry, type Note, type Stage, stages } from './dialect';
import { quoteRegex } from './pcre';
import { matchBelow, matchRule, noteDuplicateParameters, type Part, type Reply, replyOf } from './request-match';

/** A longer key does not fit a bucket of nginx's default size, and is matched by a regex instead. */
const maxHashedKeyBytes = 46;

/** Writes a map for each stage, whose default is the next stage. A value has the form "status location". */
export class Nginx implements Dialect {
  readonly maxLineBytes = 4000;
  /** Starts each variable's name, so that the files of several domains can be included side by side. */
  private readonly prefix: string;

  constructor(private readonly site: ExportedSite) {
    this.prefix = `waypost_${createHash('sha256').update(site.address.hostname).digest('hex').slice(0, 8)}`;
  }

  head(): string[] {
    const { prefix } = this;
    const map = (from: string, to: string, ...entries: string[]): string =>
      `map ${from} $${prefix}_${to} { ${entries.join('; ')}; }`;
    const capturing = (regex: string, name: string): string => `${quote(`~${regex}`)} $${prefix}_${name}`;
    const postId = '(?:p|page_id)=';
    return [
      ...[
        "Include this file in the http block, and put these lines in the domain's server block:",
        ...[301, 302, 303, 307, 308].map(
          (code) => `  if ($${prefix}_status = ${code}) { return ${code} $${prefix}_to; }`,
        ),
        ...[404, 410].map((code) => `  if ($${prefix}_status = ${code}) { return ${code}; }`),
        'For every link: clicks are not counted, case is ignored only in A to Z, and final punctuation is not dropped.',
      ].map(comment),
      '',
      // nginx has no escape for this character, but geo takes its values as they are.
      `geo $${prefix}_dollar { default "$"; }`,
      map('$request_uri', 'path', capturing(`^(?<${prefix}_1>[^?]*)`, '1')),
      map(`$${prefix}_path`, 'bare', capturing(`^/*(?<${prefix}_2>.*?)/*$`, '2')),
      map('$uri', 'slashless', capturing(`^(?<${prefix}_3>.+)/\\z`, '3'), 'default $uri'),
      map(
        '$request_uri',
        'key',
        `"~^/[?](?:[^&]*&)*?${postId}(?<${prefix}_4>[0-9]+)(?:&|$)" /s/$${prefix}_4`,
        `default $${prefix}_slashless`,
      ),
      map(
        '$request_uri',
        'key_args',
        capturing(`^/[?]${postId}[0-9]+(?:&|$)(?<${prefix}_5>.*)`, '5'),
        `"~^/[?](?<${prefix}_6>.*?)&${postId}[0-9]+(?<${prefix}_7>&.*|)$" $${prefix}_6$${prefix}_7`,
        'default $args',
      ),
      ...[`${prefix}_key_args`, 'args'].flatMap((args) => {
        const name = args === 'args' ? '' : 'key_';
        return [
          map(`$${args}`, `${name}query`, '"" ""', `default "?$${args}"`),
          map(`$${args}`, `${name}more`, '"" ""', `default "&$${args}"`),
        ];
      }),
      map(`$${prefix}_top`, 'status', capturing(`^(?<${prefix}_8>[0-9]+)`, '8')),
      map(`$${prefix}_top`, 'to', capturing(`^[0-9]+ (?<${prefix}_9>.*)`, '9')),
    ];
  }

  open(stage: Stage): string[] {
    const { prefix } = this;
    const byKey = stage === 'spellings' || stage === 'links';
    const next = stages[stages.indexOf(stage) + 1];
    return [
      `map ${byKey ? `$${prefix}_key` : `"$${prefix}_path $${prefix}_bare $request_uri"`} $${prefix}_${stage} {`,
      `  default ${next ? `$${prefix}_${next}` : '""'};`,
    ];
  }

  close(): string[] {
    return ['}'];
  }

  key({ key, anyCase, answer }: KeyEntry, note: Note): string[] {
    const hashed = anyCase && Buffer.byteLength(key) < maxHashedKeyBytes;
    const match = hashed ? `/${key}` : `~${anyCase ? '*' : ''}^/${quoteRegex(key)}\\z`;
    return [this.entry(match, replyOf(answer), note, 'key_')];
  }

  below(entry: KeyEntry, note: Note): string[] {
    const match = matchBelow(entry);
    return [this.entry(`~${match.regex}`, match, note)];
  }

  rule(rule: CompiledRule, note: Note): string[] {
    const match = matchRule(rule, this.site.address, note);
    return [this.entry(`~${match.regex}`, match, note)];
  }

  /** A value with capture groups must use no variable that runs a regex, which would overwrite the groups. */
  private entry(match: string, reply: Reply, note: Note, args = ''): string {
    noteDuplicateParameters(reply, note);
    const { status = '', target, forwardQuery } = reply;
    if (!target) return `  ${quote(match)} "${status}";`;
    const fill = (parts: Part[]): string =>
      parts
        .map((part) =>
          typeof part === 'number' ? `$${part}` : part.replaceAll('$', () => `\${${this.prefix}_dollar}`),
        )
        .join('');
    const forwarded = forwardQuery ? `\${${this.prefix}_${args}${target.query.length > 0 ? 'more' : 'query'}}` : '';
    const location = fill(target.base) + fill(target.query) + forwarded + fill(target.fragment);
    return `  ${quote(match)} ${quote(`${status} ${location}`)};`;
  }
}

function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
