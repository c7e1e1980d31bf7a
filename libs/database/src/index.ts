export * from './database';
export * from './database.module';
export * from './known-events';
export * from './limits';
export * from './link-list-row';
export * from './migrate';
export * from './notifications';
export type * from './tables';
export * from './text-array';
