export * from './attempt-limiter';
export { connectForWorker, connectRedis, waitForFirstAttempt } from './connect';
export * from './redis.module';
export * from './script';
export * from './subscription';
export * from './check-settings';
