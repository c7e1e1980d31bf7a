import type { LinkRoute } from './route';

/** A path that nothing answers, as it was sent. */
export interface Miss {
  domain: string;
  path: string;
}

export interface Redirect {
  kind: 'redirect';
  status: number;
  location: string;
  /** For how many seconds the visitor's browser may remember it. */
  maxAge: number;
  /** Present when the redirect is a click on a link. The destination has nothing of the visitor's added. */
  click?: { linkId: string; domain: string; destination: string; confirmed?: true };
  miss?: Miss;
}

export interface Notice {
  kind: 'not-found' | 'gone' | 'unavailable' | 'robots' | 'favicon';
  miss?: Miss;
}

/** A link with a password or a click limit: which of the two outcomes holds depends on state outside the routes. */
export interface Guarded {
  kind: 'guarded';
  route: LinkRoute;
  granted: Redirect;
  usedUp: Redirect | Notice;
}

export type Outcome = Redirect | Notice | Guarded;

export function temporaryRedirect(location: string): Redirect {
  return { kind: 'redirect', status: 302, location, maxAge: 0 };
}
