import { Global, Module, type OnApplicationShutdown } from '@nestjs/common';
import { SETTINGS, type Settings } from '@waypost/settings';
import { Redis } from 'ioredis';
import { checkRedisSettings } from './check-settings';
import { connectRedis, waitForFirstAttempt } from './connect';

@Global()
@Module({
  providers: [
    {
      provide: Redis,
      inject: [SETTINGS],
      useFactory: async (settings: Settings) => {
        await checkRedisSettings(settings);
        return waitForFirstAttempt(connectRedis(settings, 'main'));
      },
    },
  ],
  exports: [Redis],
})
export class RedisModule implements OnApplicationShutdown {
  constructor(private readonly redis: Redis) {}

  onApplicationShutdown(): void {
    this.redis.disconnect();
  }
}
