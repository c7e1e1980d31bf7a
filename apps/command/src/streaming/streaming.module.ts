import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module';
import { StreamingResponses } from './streaming-responses';

@Module({ imports: [AccessModule], providers: [StreamingResponses], exports: [StreamingResponses] })
export class StreamingModule {}
