import { Global, Module, type OnApplicationShutdown } from '@nestjs/common';
import { required, SETTINGS, type Settings } from '@waypost/settings';
import { Redis } from 'ioredis';
import { connectRedis, firstAttempt } from './connect';

@Global()
@Module({
  providers: [
    {
      provide: Redis,
      inject: [SETTINGS],
      useFactory: (settings: Settings) =>
        firstAttempt(connectRedis(required(settings, 'REDIS_URL'), 'main', { pipelined: true })),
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
