export * from './webhook';
export * from './webhook-decisions';
export * from './webhook-url';
