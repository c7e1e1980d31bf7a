import type { ColumnType, Generated } from 'kysely';

interface Attempt {
  at: string;
  durationMs: number;
  status: number | null;
  error: string | null;
}

export interface WebhookTables {
  webhook_progress: { position: number };
  webhooks: {
    id: string;
    version: number;
    events: string[];
    max_backlog: number;
    paused: Generated<boolean>;
    clicks_since: Date | null;
    click_position: Generated<number>;
    backlog: Generated<number>;
    skipped: Generated<number>;
    last_skipped_at: Date | null;
    failures: Generated<number>;
    failing_since: Date | null;
    rests_until: Generated<Date>;
  };
  webhook_deliveries: {
    webhook_id: string;
    id: string;
    type: string;
    first_position: number;
    last_position: number;
    size: number;
    clicks_since: Date | null;
    state: 'pending' | 'delivered' | 'failed' | 'skipped';
    created_at: Generated<Date>;
    finished_at: Date | null;
    due_at: Date | null;
    lease: string | null;
    leased_until: Generated<Date>;
    failures: Generated<number>;
    attempts: ColumnType<Attempt[], never, string>;
  };
}
