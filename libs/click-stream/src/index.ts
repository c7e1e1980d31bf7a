export * from './click';
export * from './click-partitioner';
export * from './click-stream';
export * from './miss';
export * from './tallies';
