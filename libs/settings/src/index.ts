export * from './settings';
export * from './setting-types';
