export * from './limits';
export * from './outbound';
export * from './outbound-error';
export * from './outbound.module';
export * from './retry-after';
