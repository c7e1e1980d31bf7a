import type { Provider } from '@nestjs/common';
import { Database } from '@waypost/database';
import { required, SETTINGS, type Settings } from '@waypost/settings';

/** Gives a module connections of its own, so that its long or many reads never leave a command without one. */
export const dedicatedPool: Provider = {
  provide: Database,
  inject: [SETTINGS],
  useFactory: (settings: Settings) => new Database(required(settings, 'DATABASE_URL')),
};
