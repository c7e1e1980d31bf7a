import { Module } from '@nestjs/common';
import { ClickCounter } from './click-counter';
import { ClickPartitions } from './click-partitions';
import { ClickPipeline } from './click-pipeline';

@Module({ providers: [ClickCounter, ClickPartitions, ClickPipeline] })
export class ClicksModule {}
