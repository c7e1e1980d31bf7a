export * from './click-quota';
export {
  ALL_ROUTES,
  CHANGES_CHANNEL,
  DOMAIN_TABLE,
  type Generation,
  PROGRESS_CHANNEL,
  layoutName,
  pageName,
  routeName,
  ruleEntryOf,
  SHARDS,
} from './layout';
export * from './route-audit';
export * from './route-batch';
export * from './route-reader';
export { NotFilled, type ReadResult } from './route-loader';
export * from './route-writer';
