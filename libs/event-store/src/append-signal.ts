import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Notifications } from '@waypost/database';
import { required, SETTINGS, type Settings } from '@waypost/settings';

/** A notification carries the position of the newest event, or nothing if it only wakes the readers. */
export const APPENDED_CHANNEL = 'waypost_appended';

/** Wakes the readers of the log when something is appended. A signal can get lost, so readers also poll. */
@Injectable()
export class AppendSignal implements OnModuleDestroy {
  private readonly listeners: (() => void)[] = [];
  private notifications: Notifications | undefined;
  private lastPayload = '';

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  /**
   * With `delayMs`, the listener is called that long after an append, once for all the appends in that time.
   * Returns a function that signals only this listener.
   */
  listen(listener: () => void, delayMs?: number): () => void {
    const signal = delayMs === undefined ? listener : throttled(listener, delayMs);
    this.listeners.push(signal);
    this.notifications ??= this.subscribe();
    return signal;
  }

  /** Whether the latest signal was for this position. A reader that has reached it can wait for the next one. */
  endsAt(position: number): boolean {
    return this.lastPayload === String(position);
  }

  async onModuleDestroy(): Promise<void> {
    await this.notifications?.close();
  }

  private subscribe(): Notifications {
    const wakeAll = (position = ''): void => {
      this.lastPayload = position;
      for (const wake of this.listeners) wake();
    };
    return new Notifications(required(this.settings, 'DATABASE_URL'), APPENDED_CHANNEL, wakeAll, wakeAll);
  }
}

function throttled(listener: () => void, ms: number): () => void {
  let timer: NodeJS.Timeout | undefined;
  const call = (): void => {
    timer = undefined;
    listener();
  };
  return () => void (timer ??= setTimeout(call, ms).unref());
}
