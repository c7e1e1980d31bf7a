import type { Socket } from 'node:net';
import pg from 'pg';

/** What node-postgres keeps on a client without declaring it. */
type Client = pg.PoolClient & { processID: number; readyForQuery: boolean; connection: { stream: Socket } };

interface Silence {
  /** The bytes that had been sent and received when the silence began. */
  traffic: number;
  since: number;
}

const checkIntervalMs = 500;
const suspectAfterMs = 2000;

/**
 * A connection that the network has silently dropped looks just like one with a slow query. So when an answer is late,
 * the server is asked over a new connection whether it is working on one.
 */
export class StallDetector {
  private readonly clients = new Set<Client>();
  private readonly inUse = new Map<Client, Silence | undefined>();
  private timer: NodeJS.Timeout | undefined;
  private nextProbeAt = 0;

  /** After `maxSilenceMs` of silence a connection is closed, whatever the server says. */
  constructor(
    pool: pg.Pool,
    private readonly options: pg.ClientConfig,
    private readonly maxSilenceMs: number,
  ) {
    pool.on('connect', (client) => this.clients.add(client as Client));
    pool.on('remove', (client) => this.clients.delete(client as Client));
    pool.on('release', (_error, client) => this.inUse.delete(client as Client));
    pool.on('acquire', (client) => {
      this.inUse.set(client as Client, undefined);
      this.timer ??= setTimeout(() => void this.check(), checkIntervalMs).unref();
    });
  }

  private async check(): Promise<void> {
    const now = performance.now();
    const late: Client[] = [];
    for (const [client, silence] of this.inUse) {
      if (!silence || !this.isSilent(client)) this.inUse.set(client, { traffic: trafficOn(client), since: now });
      else if (now - silence.since >= this.maxSilenceMs) destroy(client);
      // While a large statement is still on its way, the server is rightly idle.
      else if (now - silence.since >= suspectAfterMs && client.connection.stream.writableLength === 0)
        late.push(client);
    }
    if (late.length > 0 && now >= this.nextProbeAt) await this.dropStalled(late);
    this.timer = this.inUse.size > 0 ? this.timer?.refresh() : undefined;
  }

  private isSilent(client: Client): boolean {
    return !client.readyForQuery && this.inUse.get(client)?.traffic === trafficOn(client);
  }

  private async dropStalled(late: Client[]): Promise<void> {
    const server = new pg.Client({ ...this.options, query_timeout: this.options.connectionTimeoutMillis });
    server.on('error', () => undefined);
    try {
      await server.connect();
      const { rows } = await server.query<{ pid: number }>(
        `select pid from pg_stat_activity where pid = any($1)
           and (state not like 'idle%' or state_change > clock_timestamp() - interval '1 second')`,
        [late.map((client) => client.processID)],
      );
      const stalled = this.drop(late.filter((client) => !rows.some(({ pid }) => pid === client.processID)));
      // The server does not know that they are closed, and would keep holding their locks.
      await server.query(
        `select pg_terminate_backend(pid) from pg_stat_activity where pid = any($1)
           and application_name = current_setting('application_name') and state like 'idle%'`,
        [stalled.map((client) => client.processID)],
      );
    } catch (error) {
      // A server that sends an error, such as "too many connections", is reachable and may still be working.
      if (!(error instanceof pg.DatabaseError)) this.drop(late);
    } finally {
      void server.end();
      this.nextProbeAt = performance.now() + suspectAfterMs;
    }
  }

  /** Also closes the pool's idle connections: they use the same network path, and each would stall another caller. */
  private drop(suspects: Client[]): Client[] {
    const stalled = suspects.filter((client) => this.isSilent(client));
    if (stalled.length > 0) stalled.push(...[...this.clients].filter((client) => !this.inUse.has(client)));
    stalled.forEach(destroy);
    return stalled;
  }
}

function trafficOn({ connection: { stream } }: Client): number {
  return stream.bytesRead + stream.bytesWritten;
}

function destroy({ connection: { stream } }: Client): void {
  stream.destroy(new Error('The connection to PostgreSQL has gone silent'));
}
