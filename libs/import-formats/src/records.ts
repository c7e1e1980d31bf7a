import type { EditableLinkSettings, RuleSettings } from '@waypost/domain';
import type { BatchSource } from './batches';
import type { ImportFormat } from './options';

/** A file that can be read from its start any number of times, without being held in memory. */
export interface ImportFile {
  size: number;
  read(): AsyncIterable<Uint8Array>;
}

/** A file that has been checked to its end, so that reading its records cannot fail. */
export interface ParsedFile {
  format: ImportFormat;
  holds: 'links' | 'rules';
  records: BatchSource<ImportRecord>;
}

/** A link as its file describes it. Its URL, keys and settings have yet to pass the checks that any new link gets. */
export interface LinkRecord {
  kind: 'link';
  /** Set on all but the first link of a row that has both several hosts and notes. */
  sharesNotes?: true;
  line: number;
  /** The host of the short link, where the file names one. */
  host?: string;
  /** Decoded, in the file's own case. If it is undefined, a key is generated. */
  key?: string;
  /** Further keys that lead to the same link. */
  aliases?: string[];
  settings: Partial<EditableLinkSettings> & { url: string };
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
 * A row that cannot be imported, though the rows around it are. If the code begins with `note-`, the row is imported, and
 * this says what was changed or dropped.
 */
export interface ProblemRecord {
  kind: 'problem';
  line: number;
  code: string;
  detail: string;
}

/** A note that follows the records of its row. Its line cannot identify the row, because JSON may be all on one line. */
export interface RowNote extends ProblemRecord {
  /** How many records the row produced. */
  rowRecords: number;
}

export function isRowNote(record: object | string): record is RowNote {
  return typeof record === 'object' && 'rowRecords' in record;
}

/** Whether a record must be in the same batch as the one before it. */
export function continuesRow(record: ImportRecord): boolean {
  return isRowNote(record) || 'sharesNotes' in record;
}

export type ImportRecord = LinkRecord | RuleRecord | ProblemRecord;
