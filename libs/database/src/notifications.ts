import pg from 'pg';
import { connectionOptions } from './database';

const reconnectMs = 500;

/** Listens on one channel, and connects again when it must. Notifications get lost, so a listener also has to poll. */
export class Notifications {
  private client: pg.Client | undefined;
  private retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly url: string,
    private readonly channel: string,
    private readonly hear: (payload: string) => void,
  ) {
    this.connect();
  }

  async close(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    clearTimeout(this.retry);
    await client?.end();
  }

  private connect(): void {
    const client = (this.client = new pg.Client({ ...connectionOptions, connectionString: this.url }));
    const lost = (): void => {
      if (this.client !== client) return;
      this.client = undefined;
      void client.end();
      this.retry = setTimeout(() => this.connect(), reconnectMs);
    };
    client.on('error', lost).on('end', lost);
    client.on('notification', ({ payload }) => this.hear(payload ?? ''));
    client
      .connect()
      .then(() => client.query(`listen ${pg.escapeIdentifier(this.channel)}`))
      .catch(lost);
  }
}
