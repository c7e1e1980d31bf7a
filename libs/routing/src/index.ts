export * from './client-address';
export * from './find-link';
export * from './forward';
export * from './outcome';
export * from './resolve';
export * from './route';
export * from './visit';
