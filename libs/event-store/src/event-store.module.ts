import { Global, Module } from '@nestjs/common';
import { DatabaseModule } from '@waypost/database';
import { AppendSignal } from './append-signal';
import { Checkpoints } from './checkpoints';
import { EventStore } from './event-store';
import { LogReaders } from './log-readers';
import { Streams } from './streams';

const services = [AppendSignal, Checkpoints, EventStore, LogReaders, Streams];

@Global()
@Module({ imports: [DatabaseModule], providers: services, exports: services })
export class EventStoreModule {}
