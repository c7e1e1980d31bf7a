import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Notifications } from '@waypost/database';
import { required, SETTINGS, type Settings } from '@waypost/settings';
import { APPENDED_CHANNEL } from './commit-group';

/** Wakes the readers of the log when something is appended. A signal can get lost, so readers also poll. */
@Injectable()
export class AppendSignal implements OnModuleDestroy {
  private readonly listeners: (() => void)[] = [];
  private notifications: Notifications | undefined;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  listen(listener: () => void): void {
    this.listeners.push(listener);
    this.notifications ??= new Notifications(required(this.settings, 'DATABASE_URL'), APPENDED_CHANNEL, () => {
      for (const wake of this.listeners) wake();
    });
  }

  async onModuleDestroy(): Promise<void> {
    await this.notifications?.close();
  }
}
