import { Global, Module } from '@nestjs/common';
import { ReadModels } from './read-models';
import { ReceiptExpiry } from './receipt-expiry';

@Global()
@Module({ providers: [ReadModels, ReceiptExpiry], exports: [ReadModels] })
export class ConsistencyModule {}
