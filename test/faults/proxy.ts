import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

interface Connection {
  downstream: Socket;
  upstream?: Socket;
  stalled: boolean;
  /** The app has sent something since the stall. */
  asked?: true;
}

/** Stands between the apps and one of the test's servers on loopback, as a network that can fail. */
export class FaultyProxy {
  private readonly server = createServer({ noDelay: true, allowHalfOpen: true }, (downstream) =>
    this.accept(downstream),
  );
  private readonly connections = new Set<Connection>();
  private state: 'open' | 'cut' | 'stalled' = 'open';

  private constructor(private readonly target: URL) {}

  static async inFrontOf(url: string): Promise<FaultyProxy> {
    const proxy = new FaultyProxy(new URL(url));
    await once(proxy.server.listen(0, '127.0.0.1'), 'listening');
    return proxy;
  }

  get url(): string {
    return Object.assign(new URL(this.target), { port: (this.server.address() as AddressInfo).port }).href;
  }

  /** The stalled connections on which an app has asked something, and still waits. */
  get waitingOnStalled(): number {
    return [...this.connections].filter(
      ({ asked, downstream }) => asked && !downstream.readableEnded && !downstream.destroyed,
    ).length;
  }

  /** Breaks every connection, and each new one. */
  cut(): void {
    this.state = 'cut';
    for (const connection of this.connections) this.drop(connection);
  }

  /** Swallows whatever either end sends, including its FIN, on every connection and each new one. */
  stall(): void {
    this.state = 'stalled';
    for (const connection of this.connections) connection.stalled = true;
  }

  /** New connections work again. Stalled ones stay so, as they do when a firewall has forgotten them. */
  heal(): void {
    this.state = 'open';
  }

  close(): void {
    this.cut();
    this.server.close();
  }

  private accept(downstream: Socket): void {
    const connection: Connection = {
      downstream: downstream.on('error', () => undefined),
      stalled: this.state === 'stalled',
    };
    this.connections.add(connection);
    if (this.state === 'cut') return this.drop(connection);
    downstream.on('data', () => connection.stalled && (connection.asked = true));
    if (connection.stalled) return;
    const upstream = (connection.upstream = connect({
      host: '127.0.0.1',
      port: Number(this.target.port),
      noDelay: true,
    }));
    const pass = (from: Socket, to: Socket) => {
      from.on('data', (bytes) => connection.stalled || to.write(bytes));
      from.on('end', () => connection.stalled || to.end());
      from.on('error', () => connection.stalled || this.drop(connection));
    };
    pass(downstream, upstream);
    pass(upstream, downstream);
    downstream.on('close', () => connection.stalled || this.drop(connection));
  }

  private drop(connection: Connection): void {
    this.connections.delete(connection);
    connection.downstream.destroy();
    connection.upstream?.destroy();
  }
}
