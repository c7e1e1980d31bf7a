export * from './breakdown';
export * from './click-filter';
export * from './click-reader';
export * from './click-view';
export * from './enriched-click';
export * from './limits';
export * from './periods';
export * from './summary';
