export * from './passwords';
export * from './setup-token';
