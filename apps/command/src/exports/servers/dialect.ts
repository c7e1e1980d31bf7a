import type { DomainSettings, LinkSettings, LinkState, RuleSettings } from '@waypost/domain';
import type { CompiledRule } from '@waypost/routing';

export interface ExportedKey {
  key: string;
  settings: LinkSettings;
  state: LinkState;
  /** False if an older link has this key in another case. This link then answers only the exact spelling. */
  anyCase: boolean;
}

export interface ExportedRule {
  settings: RuleSettings;
  /** Undefined for a rule that is not in force. */
  compiled: CompiledRule | undefined;
  compileError?: string;
}

export interface ExportedSite {
  address: URL;
  settings: DomainSettings;
  /** In the order tried. */
  rules: ExportedRule[];
  /** Each call reads the keys and aliases again, a page at a time. */
  keys(onlyForwardPath: boolean): AsyncIterable<ExportedKey[]>;
}

/** The response for a link: a redirect, or only a status if there is no `url`. */
export interface Answer {
  status: number;
  url?: string;
  forwardQuery?: boolean;
  /** Whether the path below the key is appended to `url`. */
  forwardPath?: boolean;
}

export interface KeyEntry {
  key: string;
  anyCase: boolean;
  answer: Answer;
}

/** The parts of a file, in the order tried. */
export const stages = ['top', 'spellings', 'links', 'paths', 'bottom'] as const;
export type Stage = (typeof stages)[number];

/** Records one way in which an exported link or rule behaves differently than in Waypost. */
export type Note = (difference: string) => void;

/** One server's configuration syntax. The methods for links and rules return lines, or throw {@link NotExportable}. */
export interface Dialect {
  /** A longer line would make the server refuse the whole file. */
  readonly maxLineBytes: number;
  head(): string[];
  open?(stage: Stage): string[];
  close?(stage: Stage): string[];
  key(entry: KeyEntry, note: Note): string[];
  /** For the paths below a key. */
  below(entry: KeyEntry, note: Note): string[];
  rule(rule: CompiledRule, note: Note): string[];
}

export class NotExportable extends Error {}

const maxCommentLength = 600;

/** Always returns a single line. Apache would join the next line to one that ends in a backslash. */
export function comment(text: string): string {
  const short = text.length > maxCommentLength ? `${text.slice(0, maxCommentLength).toWellFormed()}…` : text;
  return `# ${short.replace(/[\p{Cc}\p{Zl}\p{Zp}]|\\$/gu, encodeURIComponent)}`;
}

export function requireWebUrl(url: string, server: string): void {
  if (!/^(?:https?:|\/)/.test(url)) throw new NotExportable(`${server} redirects only to http and https addresses`);
}

/** Splits a URL. The query includes its "?", and the fragment its "#". */
export function partsOf(url: string): { base: string; query: string; fragment: string } {
  const [, base = '', query = '', fragment = ''] = /^([^?#]*)(\?[^#]*)?(#.*)?$/s.exec(url) ?? [];
  return { base, query, fragment };
}

/** The number that `/?p=` takes for a key such as `s/12`. */
export function postIdOf(key: string): string | undefined {
  return /^s\/(\d+)$/i.exec(key)?.[1];
}
