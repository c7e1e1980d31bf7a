import pg from 'pg';
import { connectionOptions } from './database';

const reconnectMs = 500;
const heartbeatMs = 4000;
const replyTimeoutMs = 3000;

/** Listens on one channel, and reconnects when it must. Notifications can get lost, so a listener also has to poll. */
export class Notifications {
  private client: pg.Client | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly url: string,
    private readonly channel: string,
    private readonly onNotification: (payload: string) => void,
    /** Called after each gap in which notifications may have been lost. */
    private readonly onListening?: () => void,
  ) {
    this.connect();
  }

  async close(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    clearTimeout(this.timer);
    await client?.end();
  }

  private connect(): void {
    const options = { ...connectionOptions, connectionString: this.url, query_timeout: replyTimeoutMs };
    const client = (this.client = new pg.Client(options));
    const reconnect = (): void => {
      if (this.client !== client) return;
      this.client = undefined;
      void client.end();
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.connect(), reconnectMs);
    };
    // LISTEN is repeated as a heartbeat, because a stalled connection looks like a quiet one until a reply is due.
    const listen = async (): Promise<void> => {
      await client.query(`listen ${pg.escapeIdentifier(this.channel)}`);
      if (this.client === client) this.timer = setTimeout(() => void listen().catch(reconnect), heartbeatMs);
    };
    client.on('error', reconnect).on('end', reconnect);
    client.on('notification', ({ payload }) => this.onNotification(payload ?? ''));
    client.connect().then(listen).then(this.onListening).catch(reconnect);
  }
}
