import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

interface Bounds {
  connections: number;
  idleMs: number;
  stalledMs: number;
  checkMs: number;
}

interface Progress {
  read: number;
  sent: number;
  /** The last check at which it had sent more, or had nothing to send. */
  sendingAt: number;
  /** The last check at which it had read or sent more, or owed an answer. */
  busyAt: number;
  /** The answer to its latest request, until a check finds that sent. */
  answer: ServerResponse | undefined;
}

/**
 * Bounds the number of connections, and closes those that are idle or whose client takes no answers. It looks at them
 * now and then, because a timeout on each socket would cost every request a timer.
 */
export class Connections {
  /** The one that has been quiet for longest comes first. */
  private readonly open = new Map<Socket, Progress>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly bounds: Bounds) {}

  /** Makes room if need be: refusing the newcomer would let idle connections shut visitors out. */
  add(socket: Socket): void {
    if (this.open.size >= this.bounds.connections) this.close(this.open.keys().next().value ?? socket);
    const now = performance.now();
    this.open.set(socket, { read: 0, sent: 0, sendingAt: now, busyAt: now, answer: undefined });
    socket.on('close', () => this.open.delete(socket));
    this.timer ??= setTimeout(() => this.check(), this.bounds.checkMs).unref();
  }

  owes(socket: Socket, answer: ServerResponse): void {
    const progress = this.open.get(socket);
    if (progress) progress.answer = answer;
  }

  private check(): void {
    const now = performance.now();
    for (const [socket, before] of [...this.open]) {
      const { bytesRead: read, bytesWritten, writableLength: unsent } = socket;
      const sent = bytesWritten - unsent;
      if (unsent === 0 || sent !== before.sent) before.sendingAt = now;
      const moved = read !== before.read || sent !== before.sent;
      if (moved || before.answer) before.busyAt = now;
      if (before.answer?.writableFinished) before.answer = undefined;
      if (now - before.sendingAt >= this.bounds.stalledMs || now - before.busyAt >= this.bounds.idleMs) {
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
