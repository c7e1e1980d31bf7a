import type { AccessTables } from './access';
import type { ClickTables } from './clicks';
import type { EventLogTables } from './event-log';
import type { LinkCheckTables } from './link-checks';
import type { LinkListTables } from './link-list';

export type Tables = EventLogTables & LinkListTables & ClickTables & AccessTables & LinkCheckTables;
