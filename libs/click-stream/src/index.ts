export * from './click';
export * from './click-stream';
