import { Module } from '@nestjs/common';
import { ClickReader } from '@waypost/click-store';
import { Database } from '@waypost/database';
import { StreamingModule } from '../streaming/streaming.module';
import { ClickExport } from './click-export';
import { ClicksController } from './clicks.controller';
import { ListClicksHandler } from './list-clicks';
import { LiveClicks } from './live-clicks';
import { dedicatedPool } from '../base/database/dedicated-pool';

@Module({
  imports: [StreamingModule],
  controllers: [ClicksController],
  providers: [
    dedicatedPool,
    { provide: ClickReader, inject: [Database], useFactory: (database: Database) => new ClickReader(database) },
    ListClicksHandler,
    ClickExport,
    LiveClicks,
  ],
})
export class ClicksModule {}
