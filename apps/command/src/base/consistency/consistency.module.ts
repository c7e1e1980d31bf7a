import { Global, Module } from '@nestjs/common';
import { IdempotencyExpiry } from './idempotency-expiry';
import { ReadModels } from './read-models';

@Global()
@Module({ providers: [ReadModels, IdempotencyExpiry], exports: [ReadModels] })
export class ConsistencyModule {}
