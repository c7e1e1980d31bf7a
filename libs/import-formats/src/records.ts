import type { LinkSettings, RuleSettings } from '@waypost/domain';

/** A file that can be read from its start any number of times, without being held in memory. */
export interface ImportFile {
  size: number;
  read(): AsyncIterable<Uint8Array>;
}

/** A link as its file gives it. Its URL, keys and settings have yet to pass the checks that any new link gets. */
export interface LinkRecord {
  kind: 'link';
  /** Set on the further links of a row that has several hosts, and notes. */
  sharesNotes?: true;
  line: number;
  /** The host of the short link, where the file names one. */
  host?: string;
  /** Decoded, in the file's own case. Left out, a key is generated. */
  key?: string;
  /** Further keys that lead to the same link. */
  aliases?: string[];
  settings: Partial<Omit<LinkSettings, 'passwordId'>> & { url: string };
  trashed?: boolean;
  /** RFC 3339 in UTC. */
  createdAt?: string;
  clicks?: number;
}

export interface RuleRecord {
  kind: 'rule';
  line: number;
  host?: string;
  settings: Partial<RuleSettings> & Pick<RuleSettings, 'syntax' | 'pattern' | 'action'>;
  /** The rule is meant to win over the site's own pages, so it belongs at the top on a `siteFirst` domain. */
  forced?: boolean;
}

/**
 * A row that cannot be imported; the rows around it still are. With a code that begins with `note-`, it tells what was
 * changed in, or left off, the record of the same line, which still loads.
 */
export interface ProblemRecord {
  kind: 'problem';
  line: number;
  code: string;
  detail: string;
}

/** A note that follows the records of its row. The line cannot tie it to them: JSON may have all its rows on one. */
export interface RowNote extends ProblemRecord {
  /** How many records the row gave. */
  about: number;
}

export function isRowNote(record: object | string): record is RowNote {
  return typeof record === 'object' && 'about' in record;
}

/** True for what must be judged together with the record before it. */
export function continuesRow(record: ImportRecord): boolean {
  return isRowNote(record) || 'sharesNotes' in record;
}

export type ImportRecord = LinkRecord | RuleRecord | ProblemRecord;
