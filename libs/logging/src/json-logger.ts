import type { LoggerService } from '@nestjs/common';
import { readableLine } from '@waypost/log-lines';
import { type Level, type Logger, type LoggerOptions, pino } from 'pino';

/** While this many bytes wait for the log's reader, further lines are dropped. */
const maxUnread = 16 * 1024 * 1024;
const nestInternals = /^(NestFactory|NestApplication|InstanceLoader|RoutesResolver|RouterExplorer)$/;

/** A message with further fields for its JSON line. */
export class LogLine {
  constructor(readonly fields: { msg: string } & Record<string, string | number | undefined>) {}
}

/** Writes what Nest's `Logger` is given as one line on standard output: JSON, unless that is a terminal. */
export class JsonLogger implements LoggerService {
  private readonly output: Logger;

  constructor(app: string, level: Level) {
    // Not pino's own stream, which at exit retries a failed write for ever, so that an app outlives its log's reader.
    const write = (line: string): void => {
      const { stdout } = process;
      if (stdout.writableLength < maxUnread) stdout.write(stdout.isTTY ? `${readableLine(app, line)}\n` : line);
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
    // What stops an app from starting is reported once, by runApp.
    this.write(rest.at(-1) === 'ExceptionHandler' ? 'debug' : 'error', message, rest);
  }

  private write(level: Level, message: unknown, rest: unknown[]): void {
    // Only the stack: a driver's error also carries the values of its query, which may be secrets.
    const stack = message instanceof Error ? message.stack : undefined;
    const { msg, ...facts } = message instanceof LogLine ? message.fields : { msg: messageOf(message) };
    this.output[level]({ context: rest.at(-1), stack, ...facts }, msg);
  }
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
