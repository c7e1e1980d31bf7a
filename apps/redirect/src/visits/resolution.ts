import type { Layout } from '@waypost/domain';
import type { Page } from '@waypost/pages';
import type { Miss, Redirect } from '@waypost/routing';
import type { Proxied } from '../origin/origin-proxy';

/** Everything that is needed to record a visit and respond to it. */
export interface Resolution {
  answer: Redirect | Page | Proxied | { kind: 'robots' | 'favicon' } | { kind: 'failed'; error: unknown };
  /** The domain's layout, for an answer that is a page. */
  layout?: Layout;
  ruleId?: string;
  miss?: Miss;
}
