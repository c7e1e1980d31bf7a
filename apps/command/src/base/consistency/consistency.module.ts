import { Global, Module } from '@nestjs/common';
import { ReadModels } from './read-models';
import { IdempotencyExpiry } from './idempotency-expiry';

@Global()
@Module({ providers: [ReadModels, IdempotencyExpiry], exports: [ReadModels] })
export class ConsistencyModule {}
