const pollMs = 200;

/** How far one projection is known to have got. Announcements move it; while anyone waits, it also asks. */
export class Progress {
  private position = 0;
  private readonly waiters = new Map<(reached: boolean) => void, number>();
  private poll: NodeJS.Timeout | undefined;

  constructor(private readonly read: () => Promise<number | undefined>) {}

  hear(position: number): void {
    if (position > this.position) this.position = position;
    for (const [release, wanted] of this.waiters) if (wanted <= this.position) release(true);
  }

  /** Gives false if the projection has not reached the position in time. */
  reach(position: number, timeoutMs: number): Promise<boolean> {
    if (position <= this.position) return Promise.resolve(true);
    return new Promise((resolve) => {
      const release = (reached: boolean): void => {
        clearTimeout(deadline);
        this.waiters.delete(release);
        resolve(reached);
      };
      const deadline = setTimeout(release, timeoutMs, false);
      this.waiters.set(release, position);
      this.poll ??= setTimeout(() => void this.ask(), pollMs);
    });
  }

  private async ask(): Promise<void> {
    if (this.waiters.size > 0) this.hear((await this.read().catch(() => undefined)) ?? 0);
    this.poll = this.waiters.size > 0 ? setTimeout(() => void this.ask(), pollMs) : undefined;
  }
}
