export * from './append';
export * from './append-signal';
export * from './checkpoints';
export * from './event-store';
export * from './event-store.module';
export * from './ids';
export * from './log-readers';
export * from './streams';
