import type { Socket } from 'node:net';
import pg from 'pg';

/** What node-postgres keeps on a client without declaring it. */
type Line = pg.PoolClient & { processID: number; readyForQuery: boolean; connection: { stream: Socket } };

interface Silence {
  /** The bytes that had passed either way when it began. */
  traffic: number;
  since: number;
}

const lookMs = 500;
const suspectMs = 2000;

/**
 * A connection that the network has silently dropped looks just like one with a slow query. So when an answer is late,
 * the server is asked over a new connection whether it is working on one.
 */
export class StallDetector {
  private readonly lines = new Set<Line>();
  private readonly inUse = new Map<Line, Silence | undefined>();
  private timer: NodeJS.Timeout | undefined;
  private askAt = 0;

  /** After `limitMs` of silence a connection is given up, whatever the server says. */
  constructor(
    pool: pg.Pool,
    private readonly options: pg.ClientConfig,
    private readonly limitMs: number,
  ) {
    pool.on('connect', (line) => this.lines.add(line as Line));
    pool.on('remove', (line) => this.lines.delete(line as Line));
    pool.on('release', (_error, line) => this.inUse.delete(line as Line));
    pool.on('acquire', (line) => {
      this.inUse.set(line as Line, undefined);
      this.timer ??= setTimeout(() => void this.look(), lookMs).unref();
    });
  }

  private async look(): Promise<void> {
    const now = performance.now();
    const late: Line[] = [];
    for (const [line, silence] of this.inUse) {
      if (!silence || !this.isSilent(line)) this.inUse.set(line, { traffic: trafficOn(line), since: now });
      else if (now - silence.since >= this.limitMs) giveUp(line);
      // While a large statement is still on its way, the server is idle with good reason.
      else if (now - silence.since >= suspectMs && line.connection.stream.writableLength === 0) late.push(line);
    }
    if (late.length > 0 && now >= this.askAt) await this.dropStalled(late);
    this.timer = this.inUse.size > 0 ? this.timer?.refresh() : undefined;
  }

  private isSilent(line: Line): boolean {
    return !line.readyForQuery && this.inUse.get(line)?.traffic === trafficOn(line);
  }

  private async dropStalled(late: Line[]): Promise<void> {
    const server = new pg.Client({ ...this.options, query_timeout: this.options.connectionTimeoutMillis });
    server.on('error', () => undefined);
    try {
      await server.connect();
      const { rows } = await server.query<{ pid: number }>(
        `select pid from pg_stat_activity where pid = any($1)
           and (state not like 'idle%' or state_change > clock_timestamp() - interval '1 second')`,
        [late.map((line) => line.processID)],
      );
      const stalled = this.drop(late.filter((line) => !rows.some(({ pid }) => pid === line.processID)));
      // The server has not heard of their end, and would keep their locks from everyone else.
      await server.query(
        `select pg_terminate_backend(pid) from pg_stat_activity where pid = any($1)
           and application_name = current_setting('application_name') and state like 'idle%'`,
        [stalled.map((line) => line.processID)],
      );
    } catch (error) {
      // A server that refuses, say for too many connections, is there and may well be working.
      if (!(error instanceof pg.DatabaseError)) this.drop(late);
    } finally {
      void server.end();
      this.askAt = performance.now() + suspectMs;
    }
  }

  /** The pool's resting connections go too: they took the same way, and each would cost a caller the same wait. */
  private drop(suspects: Line[]): Line[] {
    const stalled = suspects.filter((line) => this.isSilent(line));
    if (stalled.length > 0) stalled.push(...[...this.lines].filter((line) => !this.inUse.has(line)));
    stalled.forEach(giveUp);
    return stalled;
  }
}

function trafficOn({ connection: { stream } }: Line): number {
  return stream.bytesRead + stream.bytesWritten;
}

function giveUp({ connection }: Line): void {
  connection.stream.destroy(new Error('The connection to PostgreSQL has gone silent'));
}
