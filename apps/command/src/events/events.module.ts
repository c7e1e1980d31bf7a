import { Module } from '@nestjs/common';
import { EventsController } from './events.controller';
import { ListEventsHandler } from './list-events';

@Module({ controllers: [EventsController], providers: [ListEventsHandler] })
export class EventsModule {}
