import { Global, Module } from '@nestjs/common';
import { RedisModule } from '@waypost/redis';
import { Jobs } from './jobs';

@Global()
@Module({ imports: [RedisModule], providers: [Jobs], exports: [Jobs] })
export class JobsModule {}
