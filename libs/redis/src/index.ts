export * from './attempt-limiter';
export * from './connect';
export * from './redis.module';
export * from './script';
export * from './subscription';
