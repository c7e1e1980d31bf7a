import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { httpLimits } from '../limits';

type Limits = Pick<typeof httpLimits, 'connections' | 'idleMs' | 'stalledMs' | 'checkMs'>;

interface Progress {
  read: number;
  sent: number;
  /** The last check at which it had sent more, or had nothing to send. */
  sendingAt: number;
  /** The last check at which it had read or sent more, or had a response pending. */
  busyAt: number;
  /** The response to its latest request, until a check finds that it has been sent. */
  response: ServerResponse | undefined;
}

/**
 * Bounds the number of connections, and closes those that are idle or whose client stopped reading. It checks them
 * periodically, because a timeout on each socket would cost every request a timer.
 */
export class Connections {
  /** The one that has been quiet for longest comes first. */
  private readonly open = new Map<Socket, Progress>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly limits: Limits) {}

  /** Closes the quietest connection if need be. Refusing the new one would let idle connections lock visitors out. */
  add(socket: Socket): void {
    if (this.open.size >= this.limits.connections) this.close(this.open.keys().next().value ?? socket);
    const now = performance.now();
    this.open.set(socket, { read: 0, sent: 0, sendingAt: now, busyAt: now, response: undefined });
    socket.on('close', () => this.open.delete(socket));
    this.timer ??= setTimeout(() => this.check(), this.limits.checkMs).unref();
  }

  trackResponse(socket: Socket, response: ServerResponse): void {
    const progress = this.open.get(socket);
    if (progress) progress.response = response;
  }

  private check(): void {
    const now = performance.now();
    for (const [socket, before] of [...this.open]) {
      const { bytesRead: read, bytesWritten, writableLength: unsent } = socket;
      const sent = bytesWritten - unsent;
      if (unsent === 0 || sent !== before.sent) before.sendingAt = now;
      const moved = read !== before.read || sent !== before.sent;
      if (moved || before.response) before.busyAt = now;
      if (before.response?.writableFinished) before.response = undefined;
      if (now - before.sendingAt >= this.limits.stalledMs || now - before.busyAt >= this.limits.idleMs) {
        this.close(socket);
      } else if (moved) {
        this.open.delete(socket);
        this.open.set(socket, { ...before, read, sent });
      }
    }
    this.timer = this.open.size > 0 ? this.timer?.refresh() : undefined;
  }

  private close(socket: Socket): void {
    this.open.delete(socket);
    socket.destroy();
  }
}
