import type { Provider } from '@nestjs/common';
import { Database } from '@waypost/database';
import { required, SETTINGS, type Settings } from '@waypost/settings';

/** A connection pool for one module, so that its slow reads cannot use up the connections that commands need. */
export const dedicatedPool: Provider = {
  provide: Database,
  inject: [SETTINGS],
  useFactory: (settings: Settings) => new Database(required(settings, 'DATABASE_URL')),
};
