import { Logger } from '@nestjs/common';

const intervalMs = 10_000;

/** Logs what every request may run into, but only now and then. */
export class Complaints {
  private readonly logger: Logger;
  private lastAt = 0;

  constructor(context: string) {
    this.logger = new Logger(context);
  }

  warn(message: string): void {
    if (Date.now() - this.lastAt < intervalMs) return;
    this.lastAt = Date.now();
    this.logger.warn(message);
  }
}
