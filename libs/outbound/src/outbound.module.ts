import { Global, Module } from '@nestjs/common';
import { SETTINGS, type Settings } from '@waypost/settings';
import { Outbound } from './outbound';

@Global()
@Module({
  providers: [
    {
      provide: Outbound,
      inject: [SETTINGS],
      useFactory: (settings: Settings) => new Outbound(settings.WAYPOST_OUTBOUND_ALLOW),
    },
  ],
  exports: [Outbound],
})
export class OutboundModule {}
