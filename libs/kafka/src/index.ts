export * from './cluster';
export * from './group-reader';
export * from './publisher';
export type { Message } from './send-groups';
