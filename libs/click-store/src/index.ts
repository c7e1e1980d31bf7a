export * from './breakdown';
export * from './click-filter';
export * from './click-reader';
export * from './click-view';
export * from './enriched-click';
export * from './periods';
export * from './summary';
