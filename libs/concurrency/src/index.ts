export * from './batch-loader';
export * from './keyed-mutex';
export * from './time-slices';
export * from './wait-for-batch';
export * from './with-timeout';
