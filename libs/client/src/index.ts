export type { Call, ListCall, ListPage } from './call';
export { createClient, type WaypostClient } from './client';
export {
  ApiError,
  ConnectionError,
  type ResponseHeaders,
  TimeoutError,
  UnexpectedResponseError,
  WaypostError,
} from './errors';
export type { BodyOf, Methods, QueryOf, ResultOf, Schemas } from './generated/methods';
export type * from './generated/schema';
export type {
  ClientOptions,
  Fetch,
  FetchInit,
  FetchResponse,
  IdempotencyOptions,
  RequestOptions,
  StreamOptions,
  TransportOptions,
  Upload,
  VersionOptions,
} from './options';
export type { ApiResponse } from './response';
export {
  type ClickBatch,
  verifyWebhook,
  type WebhookHeaders,
  type WebhookMessage,
  WebhookVerificationError,
} from './webhooks';
