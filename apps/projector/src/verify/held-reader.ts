import { Injectable } from '@nestjs/common';
import type { Tables } from '@waypost/database';
import type { Recorded } from '@waypost/domain';
import { applyWrites, type LogReader, type LogReaders } from '@waypost/event-store';
import type { Transaction } from 'kysely';

/** Stands in for LogReaders: the projection that is added to it does not follow the log, but gets chosen events. */
@Injectable()
export class HeldReader implements Pick<LogReaders, 'add'> {
  private reader: LogReader | undefined;

  add(reader: LogReader): void {
    this.reader = reader;
  }

  async apply(events: Recorded[], transaction: Transaction<Tables>): Promise<void> {
    const writes = await this.reader?.read(events);
    if (writes) await applyWrites(transaction, writes);
  }
}
