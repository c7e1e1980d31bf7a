import type { OutboundFailure } from '@waypost/domain';

const messages: Record<OutboundFailure, string> = {
  'address-refused': 'The address is not public, and WAYPOST_OUTBOUND_ALLOW does not list it',
  'invalid-url': 'Only http and https URLs can be requested',
  dns: 'The host name could not be resolved',
  connection: 'The connection failed',
  tls: 'No trusted TLS connection could be made',
  timeout: 'No complete answer came in time',
  'too-many-redirects': 'There were too many redirects',
  'bad-response': 'The answer could not be read',
};

/** A request got no response. The message names no URL or address, so it is safe to log and to show. */
export class OutboundError extends Error {
  constructor(readonly failure: OutboundFailure) {
    super(messages[failure]);
  }

  static from(error: unknown): OutboundError {
    if (error instanceof OutboundError) return error;
    const { code = '', name = '' } = error as Partial<NodeJS.ErrnoException>;
    if (/TIME(D?)OUT/.test(code) || name === 'TimeoutError') return new OutboundError('timeout');
    if (/CERT|SSL|TLS|^UNABLE_TO_|^EPROTO$/.test(code)) return new OutboundError('tls');
    const unreadable = /^(HPE_|Z_|ERR__ERROR_|UND_ERR_HEADERS_OVERFLOW)/.test(code) || name === 'HTTPParserError';
    return new OutboundError(unreadable ? 'bad-response' : 'connection');
  }
}
