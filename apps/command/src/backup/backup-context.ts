import type { Redis } from 'ioredis';
import type pg from 'pg';

/** What a backup or a restore works with. */
export interface BackupContext {
  databaseUrl: string;
  client: pg.Client;
  redis: Redis;
  /** `share` runs from 0 to 1. */
  progress: (step: string, share?: number) => void;
  warn: (message: string) => void;
}
