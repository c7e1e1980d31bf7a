import type { DomainRoute, LinkRoute } from './route';
import { type Captures, leavesFolder } from './rules/target';
import type { RequestTarget } from './visit';

/** A path that nothing answers, as it was sent. */
export interface Miss {
  domain: string;
  path: string;
}

interface Cause {
  ruleId?: string;
  miss?: Miss;
}

export interface Redirect extends Cause {
  kind: 'redirect';
  status: number;
  location: string;
  /** For how many seconds the visitor's browser may remember it. */
  maxAge: number;
  /** Present when the redirect is a click on a link. The destination has nothing of the visitor's added. */
  click?: { linkId: string; domain: string; destination: string; confirmed?: true };
}

export const noticeStatuses = {
  'not-found': 404,
  gone: 410,
  'bad-gateway': 502,
  unavailable: 503,
  'gateway-timeout': 504,
  robots: 200,
  favicon: 204,
};

export interface Notice extends Cause {
  kind: keyof typeof noticeStatuses;
}

/** A link with a password or a click limit: which of its two outcomes applies depends on state outside the routes. */
export interface Guarded extends Cause {
  kind: 'guarded';
  route: LinkRoute;
  granted: Redirect;
  usedUp: Redirect | Notice;
}

export interface ShowPage extends Cause {
  kind: 'page';
  pageId: string;
  captures: Captures;
}

/** The domain's origin answers. Its `miss` is one only if the origin answers 404. */
export interface FromOrigin extends Cause {
  kind: 'origin';
  origin: string;
  /** The path and query to ask for, below the origin's own path. */
  target: string;
  /** What answers instead if the origin answers 404. */
  otherwise?: Outcome;
  /** The 404 is looked for with a HEAD request, before the visitor's own is sent. */
  probe?: boolean;
}

export type Outcome = Redirect | Notice | Guarded | ShowPage | FromOrigin;

export const stages = ['domain', 'top-rules', 'site', 'link', 'bottom-rules', 'fallback'] as const;

export interface Step {
  stage: (typeof stages)[number];
  detail: string;
  ruleId?: string;
  linkId?: string;
}

/** Called for each step that leads to an outcome. Only the analyzer passes one. */
export type Trace = (step: Step) => void;

/** In seconds. Short, so that a permanent redirect can still be edited and its repeat visits are still counted. */
export const PERMANENT_MAX_AGE = 90;

export function temporaryRedirect(location: string): Redirect {
  return { kind: 'redirect', status: 302, location, maxAge: 0 };
}

export function fromOrigin({ origin }: DomainRoute, { path, query }: RequestTarget): FromOrigin | Notice {
  if (origin === undefined) return { kind: 'bad-gateway' };
  // An origin that is a folder of some site must not open the rest of that site.
  if (leavesFolder(path) && origin.split('/').length > 3) return { kind: 'not-found' };
  return { kind: 'origin', origin, target: query === '' ? path : `${path}?${query}` };
}
