const pollMs = 200;

/** The last known position of a projection. Notifications advance it, and it is also polled while anyone waits. */
export class ProjectionProgress {
  private position = 0;
  private readonly waiters = new Map<(reached: boolean) => void, number>();
  private pollTimer: NodeJS.Timeout | undefined;

  constructor(private readonly read: () => Promise<number | undefined>) {}

  advanceTo(position: number): void {
    if (position > this.position) this.position = position;
    for (const [release, wanted] of this.waiters) if (wanted <= this.position) release(true);
  }

  /** Returns false if the projection has not reached the position in time. */
  waitFor(position: number, timeoutMs: number): Promise<boolean> {
    if (position <= this.position) return Promise.resolve(true);
    return new Promise((resolve) => {
      const release = (reached: boolean): void => {
        clearTimeout(deadline);
        this.waiters.delete(release);
        resolve(reached);
      };
      const deadline = setTimeout(release, timeoutMs, false);
      this.waiters.set(release, position);
      this.pollTimer ??= setTimeout(() => void this.poll(), pollMs);
    });
  }

  private async poll(): Promise<void> {
    if (this.waiters.size > 0) this.advanceTo((await this.read().catch(() => undefined)) ?? 0);
    this.pollTimer = this.waiters.size > 0 ? setTimeout(() => void this.poll(), pollMs) : undefined;
  }
}
