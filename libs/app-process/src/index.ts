export { isDozing, stir } from './dozing';
export * from './gather';
export * from './in-slices';
export * from './json-logger';
export * from './request-ids';
export * from './run-app';
export * from './settings.module';
export * from './shared-reads';
export * from './worker-loop';
