export * from './jobs';
export * from './jobs.module';
export * from './limits';
export type { DueJob } from './due-jobs';
