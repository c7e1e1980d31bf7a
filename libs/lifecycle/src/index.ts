export * from './run-app';
export * from './settings.module';
