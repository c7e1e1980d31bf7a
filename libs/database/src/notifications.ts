import pg from 'pg';
import { connectionOptions } from './database';

const reconnectMs = 500;
const heartbeatMs = 4000;
const silenceMs = 3000;

/** Listens on one channel, and connects again when it must. Notifications get lost, so a listener also has to poll. */
export class Notifications {
  private client: pg.Client | undefined;
  private next: NodeJS.Timeout | undefined;

  constructor(
    private readonly url: string,
    private readonly channel: string,
    private readonly hear: (payload: string) => void,
    /** Called after each gap in which notifications may have been lost. */
    private readonly listening?: () => void,
  ) {
    this.connect();
  }

  async close(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    clearTimeout(this.next);
    await client?.end();
  }

  private connect(): void {
    const options = { ...connectionOptions, connectionString: this.url, query_timeout: silenceMs };
    const client = (this.client = new pg.Client(options));
    const lost = (): void => {
      if (this.client !== client) return;
      this.client = undefined;
      void client.end();
      clearTimeout(this.next);
      this.next = setTimeout(() => this.connect(), reconnectMs);
    };
    // Said again and again, because a stalled connection looks just like a quiet one unless it owes an answer.
    const listen = async (): Promise<void> => {
      await client.query(`listen ${pg.escapeIdentifier(this.channel)}`);
      if (this.client === client) this.next = setTimeout(() => void listen().catch(lost), heartbeatMs);
    };
    client.on('error', lost).on('end', lost);
    client.on('notification', ({ payload }) => this.hear(payload ?? ''));
    client.connect().then(listen).then(this.listening).catch(lost);
  }
}
