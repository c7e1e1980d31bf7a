export * from './json-logger';
export * from './limits';
export * from './request-ids';
