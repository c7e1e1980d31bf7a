/** Why an outbound request got no response. Link checks store these values, and the API shows them. */
export type OutboundFailure =
  'address-refused' | 'invalid-url' | 'dns' | 'connection' | 'tls' | 'timeout' | 'too-many-redirects' | 'bad-response';

export interface RequestResult {
  /** Null if there was no response, in which case `error` says why. */
  status: number | null;
  error: OutboundFailure | null;
  /** The response's Retry-After header. */
  retryAfterMs?: number;
}
