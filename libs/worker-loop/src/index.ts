export { isIdle, markActive } from './idle-backoff';
export * from './worker-loop';
