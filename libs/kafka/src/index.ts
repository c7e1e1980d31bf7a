export * from './cluster';
export * from './group-consumer';
export * from './limits';
export * from './publisher';
export type { Message } from './message-batches';
