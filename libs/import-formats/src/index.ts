export * from './limits';
export * from './options';
export * from './read-import';
export * from './records';
export * from './unreadable-file';
