import { Global, Module } from '@nestjs/common';
import { OutboundModule } from '@waypost/outbound';
import { dedicatedPool } from '../base/database/dedicated-pool';
import { ProvidedLinks } from './provided-links';

@Global()
@Module({ imports: [OutboundModule], providers: [dedicatedPool, ProvidedLinks], exports: [ProvidedLinks] })
export class ProvidersModule {}
