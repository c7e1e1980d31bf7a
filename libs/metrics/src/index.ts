export * from './probe-timeout';
export * from './limits';
export * from './metrics';
export * from './metrics-server';
export * from './readiness';
export * from './worker-reports';
