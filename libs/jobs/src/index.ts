export * from './jobs';
export * from './jobs.module';
export type { JobHandler } from './job-worker';
