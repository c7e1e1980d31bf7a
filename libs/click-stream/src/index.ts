export * from './click';
export * from './click-stream';
export * from './miss';
export * from './tallies';
