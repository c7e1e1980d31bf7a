import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { SettingsModule } from '@waypost/lifecycle';
import { messageOf } from '@waypost/logging';
import { RedisModule } from '@waypost/redis';
import { readSettings, required } from '@waypost/settings';
import { Redis } from 'ioredis';
import { backUp } from './backup';
import { restore } from './restore';
import { connect } from './schema';

const progressEveryMs = 100;

@Module({ imports: [SettingsModule, RedisModule] })
class BackupModule {}

/**
 * The child process of `waypost backup` and `waypost restore`. It reports as lines of JSON on standard output. Whatever
 * it has not committed when it exits is rolled back.
 */
export async function runBackupTool(task: '--backup' | '--restore', path: string): Promise<void> {
  let shownAt = -Infinity;
  const progress = (step: string, share?: number): void => {
    if (performance.now() - shownAt < progressEveryMs) return;
    shownAt = performance.now();
    report({ step, share });
  };
  const warn = (warning: string): void => report({ warning });
  // The parent process is gone, so nobody would learn the outcome.
  process.stdout.on('error', () => process.exit(1));
  try {
    const databaseUrl = required(readSettings(), 'DATABASE_URL');
    const client = await connect(databaseUrl).catch((error: unknown) => {
      throw new Error(`Cannot reach PostgreSQL: ${messageOf(error)}`);
    });
    const app = await NestFactory.createApplicationContext(BackupModule, { logger: false, abortOnError: false });
    const context = { databaseUrl, client, redis: app.get(Redis), progress, warn };
    report({ done: await (task === '--backup' ? backUp : restore)(path, context) }, () => process.exit(0));
  } catch (error) {
    report({ failure: messageOf(error) }, () => process.exit(1));
  }
}

function report(line: object, written?: () => void): void {
  process.stdout.write(`${JSON.stringify(line)}\n`, written);
}
