export * from './limits';
export * from './link-check';
export * from './request-result';
export * from './title-fetch';
export * from './webhook-delivery';
