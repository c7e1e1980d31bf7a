export * from './document';
export * from './limits';
export * from './page';
export * from './page-route';
export * from './virtual-page';
