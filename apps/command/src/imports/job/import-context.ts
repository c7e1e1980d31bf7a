import type { ImportRecord } from '@waypost/import-formats';
import type { ImportDomains } from './import-domains';
import type { ImportRun } from './import-run';

/** What the loaders of links and rules work with. */
export interface ImportContext {
  run: ImportRun;
  /** Each iteration reads the file again, so that it is never held in memory. */
  records: AsyncIterable<ImportRecord>;
  domains: ImportDomains;
  /** Waits until the projector has reached a position of the log. */
  waitUntilLive: (position: number) => Promise<void>;
}
