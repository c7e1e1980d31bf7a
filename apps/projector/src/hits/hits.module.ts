import { Module } from '@nestjs/common';
import { HitCounter } from './hit-counter';

@Module({ providers: [HitCounter] })
export class HitsModule {}
