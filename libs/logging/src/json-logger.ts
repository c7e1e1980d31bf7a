import type { LoggerService } from '@nestjs/common';
import { readableLine } from '@waypost/log-lines';
import { type Level, type Logger, type LoggerOptions, pino } from 'pino';
import { loggingLimits } from './limits';

const nestInternals = /^(NestFactory|NestApplication|InstanceLoader|RoutesResolver|RouterExplorer)$/;

/** A message with further fields for its JSON line. */
export class LogLine {
  constructor(readonly fields: { msg: string } & Record<string, string | number | undefined>) {}
}

/** Writes what Nest's `Logger` is given as one line on standard output: JSON, unless that is a terminal. */
export class JsonLogger implements LoggerService {
  private readonly output: Logger;

  constructor(app: string, level: Level) {
    // pino's own stream retries a failed write forever at exit, so the app would hang once its log's reader is gone.
    const write = (line: string): void => {
      const { stdout } = process;
      if (stdout.writableLength >= loggingLimits.unreadBytes) return;
      stdout.write(stdout.isTTY ? `${readableLine(app, line)}\n` : line);
    };
    const options: LoggerOptions = {
      level,
      base: { app, pid: process.pid },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    };
    this.output = pino(options, { write });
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
    // runApp already reports an error that stops an app from starting.
    this.write(rest.at(-1) === 'ExceptionHandler' ? 'debug' : 'error', message, rest);
  }

  private write(level: Level, message: unknown, rest: unknown[]): void {
    // Only the stack is logged, because a driver's error also carries its query's values, which may be secrets.
    const stack = message instanceof Error ? message.stack : undefined;
    const { msg, ...fields } = message instanceof LogLine ? message.fields : { msg: messageOf(message) };
    this.output[level]({ context: rest.at(-1), stack, ...fields }, msg);
  }
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
