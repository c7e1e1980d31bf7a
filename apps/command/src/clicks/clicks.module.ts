import { Module } from '@nestjs/common';
import { ClickReader } from '@waypost/click-store';
import { Database } from '@waypost/database';
import { dedicatedPool } from '../base/database/dedicated-pool';
import { StreamingModule } from '../streaming/streaming.module';
import { ClickExport } from './click-export';
import { ClickQueries } from './click.queries';
import { ClicksController } from './clicks.controller';
import { LiveClicks } from './live-clicks';

@Module({
  imports: [StreamingModule],
  controllers: [ClicksController],
  providers: [
    dedicatedPool,
    { provide: ClickReader, inject: [Database], useFactory: (database: Database) => new ClickReader(database) },
    ClickQueries,
    ClickExport,
    LiveClicks,
  ],
})
export class ClicksModule {}
