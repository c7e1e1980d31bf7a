import { setTimeout as sleep } from 'node:timers/promises';
import { Global, Logger, Module } from '@nestjs/common';
import { messageOf } from '@waypost/logging';
import { required, SETTINGS, type Settings, StartupError } from '@waypost/settings';
import { Database, isOutage, sqlStateOf } from './database';
import { migrate } from './migrate';

/** Waits for PostgreSQL for as long as it takes, and migrates it. */
export async function openDatabase(url: string): Promise<Database> {
  await retryDuringOutage(() => migrate(url));
  return new Database(url);
}

/** For the queries that an app needs before it can start. */
export async function retryDuringOutage<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      // A wrong password, an unknown database or a missing privilege.
      if (/^(28|3D|42501)/.test(sqlStateOf(error) ?? '')) throw new StartupError(`DATABASE_URL: ${messageOf(error)}`);
      if (!isOutage(error)) throw error;
      if (attempt === 0) new Logger('Database').warn(`Waiting for PostgreSQL: ${messageOf(error)}`);
      await sleep(250);
    }
  }
}

@Global()
@Module({
  providers: [
    {
      provide: Database,
      inject: [SETTINGS],
      useFactory: (settings: Settings) => openDatabase(required(settings, 'DATABASE_URL')),
    },
  ],
  exports: [Database],
})
export class DatabaseModule {}
