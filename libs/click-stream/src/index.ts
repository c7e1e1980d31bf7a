export * from './click';
export * from './click-partitioner';
export * from './click-stream';
export * from './hit-buffer';
export * from './limits';
export * from './miss';
