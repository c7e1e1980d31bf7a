import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Notifications } from '@waypost/database';
import { required, SETTINGS, type Settings } from '@waypost/settings';
import { APPENDED_CHANNEL } from './commit-group';

/** Wakes the readers of the log when something is appended. A signal can get lost, so readers also poll. */
@Injectable()
export class AppendSignal implements OnModuleDestroy {
  private readonly listeners: (() => void)[] = [];
  private notifications: Notifications | undefined;
  private announced = '';

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  /**
   * With `gatherMs`, the listener is called that long after an append, and once for all that came meanwhile.
   * Gives a function that signals to this listener alone.
   */
  listen(listener: () => void, gatherMs?: number): () => void {
    const signal = gatherMs === undefined ? listener : gathered(listener, gatherMs);
    this.listeners.push(signal);
    this.notifications ??= this.subscribe();
    return signal;
  }

  /** Whether the latest signal was for this position. A reader that has got there can wait for the next one. */
  endsAt(position: number): boolean {
    return this.announced === String(position);
  }

  async onModuleDestroy(): Promise<void> {
    await this.notifications?.close();
  }

  private subscribe(): Notifications {
    const wakeAll = (position = ''): void => {
      this.announced = position;
      for (const wake of this.listeners) wake();
    };
    return new Notifications(required(this.settings, 'DATABASE_URL'), APPENDED_CHANNEL, wakeAll, wakeAll);
  }
}

function gathered(listener: () => void, ms: number): () => void {
  let timer: NodeJS.Timeout | undefined;
  const call = (): void => {
    timer = undefined;
    listener();
  };
  return () => void (timer ??= setTimeout(call, ms).unref());
}
