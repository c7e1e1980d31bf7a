import type { LoggerService } from '@nestjs/common';
import { type Level, type Logger, pino } from 'pino';

const nestInternals = /^(NestFactory|NestApplication|InstanceLoader|RoutesResolver|RouterExplorer)$/;

/** Writes what Nest's `Logger` is given as one JSON line on standard output. */
export class JsonLogger implements LoggerService {
  private readonly output: Logger;

  constructor(app: string, level: Level) {
    this.output = pino({
      level,
      base: { app, pid: process.pid },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    });
  }

  debug(message: unknown, ...rest: unknown[]): void {
    this.write('debug', message, rest);
  }

  log(message: unknown, ...rest: unknown[]): void {
    this.write(nestInternals.test(String(rest.at(-1))) ? 'debug' : 'info', message, rest);
  }

  warn(message: unknown, ...rest: unknown[]): void {
    this.write('warn', message, rest);
  }

  error(message: unknown, ...rest: unknown[]): void {
    // What stops an app from starting is reported once, by runApp.
    this.write(rest.at(-1) === 'ExceptionHandler' ? 'debug' : 'error', message, rest);
  }

  private write(level: Level, message: unknown, rest: unknown[]): void {
    // Only the stack: a driver's error also carries the values of its query, which may be secrets.
    const stack = message instanceof Error ? message.stack : undefined;
    this.output[level]({ context: rest.at(-1), stack }, messageOf(message));
  }
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
