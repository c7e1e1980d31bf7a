export * from './settings';
export * from './setting-types';
export type { RedisAddress, RedisNode } from './redis-address';
export * from './tls-files';
export { type AppName, metricsPortOf } from './monitoring-variables';
export { MAX_CLICK_STREAMS } from './redis-variables';
