import { Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import { databaseLimits } from './limits';
import { StallDetector } from './stall-detector';
import type { Tables } from './tables';

// Positions and counts stay far below 2^53.
pg.types.setTypeParser(pg.types.builtins.INT8, Number);

export const connectionOptions = {
  application_name: 'waypost',
  connectionTimeoutMillis: databaseLimits.connectionTimeoutMs,
  keepAlive: true,
} satisfies pg.ClientConfig;

export class Database extends Kysely<Tables> {
  /** `queryTimeoutMs` also bounds a pause within a transaction, so a frozen process loses its locks. 0 disables both. */
  constructor(url: string, queryTimeoutMs: number = databaseLimits.queryTimeoutMs) {
    const options = { ...connectionOptions, connectionString: url };
    const timeouts = { statement_timeout: queryTimeoutMs, idle_in_transaction_session_timeout: queryTimeoutMs };
    // Connections outlive the idle back-off of the pollers, because each new one costs the server a process and a login.
    const sizing = { max: databaseLimits.poolConnections, idleTimeoutMillis: 60_000 };
    const pool = new pg.Pool({ ...options, ...timeouts, ...sizing });
    // The server's timeout comes first, so that no abandoned query keeps running. The detector's is for a silent server.
    new StallDetector(pool, options, queryTimeoutMs ? queryTimeoutMs + 1000 : Infinity);
    // A lost connection already fails its query. Without a listener, its error event would also end the process.
    pool.on('error', () => undefined);
    pool.on('connect', (client) => client.on('error', () => undefined));
    super({ dialect: new PostgresDialect({ pool }) });
  }

  async onApplicationShutdown(): Promise<void> {
    await this.destroy();
  }
}

/** The SQLSTATE of an error that the server sent. */
export function sqlStateOf(error: unknown): string | undefined {
  return error instanceof pg.DatabaseError ? error.code : undefined;
}

/** Whether an error means that PostgreSQL is unreachable or overloaded, so that the same work may succeed later. */
export function isOutage(error: unknown): boolean {
  const state = sqlStateOf(error);
  if (state !== undefined) return /^(08|53|57|58|25P03|25006)/.test(state);
  if (error instanceof AggregateError) return error.errors.some(isOutage);
  return error instanceof Error && ('syscall' in error || /connection|timeout|not queryable/i.test(error.message));
}
