import {
  type Domain,
  foldKey,
  type Link,
  type LinkSettings,
  spellingOf,
  type SplitArm,
  type Target,
  caseVariantOf,
} from '@waypost/domain';

/** What the redirect app needs to know of a link. Whatever has its default is left out, to keep Redis small. */
export interface LinkRoute {
  id: string;
  url: string;
  status?: LinkSettings['redirectStatus'];
  dropQuery?: true;
  forwardPath?: true;
  closed?: true;
  activeFrom?: number;
  expiresAt?: number;
  maxClicks?: number;
  fallbackUrl?: string;
  passwordHash?: string;
  targets?: Target[];
  split?: SplitArm[];
  /** Only in a {@link caseVariantsRoute}: the spelling of the oldest twin. */
  oldest?: string;
}

export interface DomainRoute {
  name: string;
  homeUrl?: string;
  notFoundUrl?: string;
  origin?: string;
  siteFirst?: true;
  preserveHost?: true;
  /** The layout is a route of its own, so that the table of domains stays small. */
  hasLayout?: true;
}

export type DomainTable = ReadonlyMap<string, DomainRoute>;

export interface PageRoute {
  /** Text. */
  title: string;
  html: string;
}

export function linkRoute({ id, trashed, settings }: Link, passwordHash?: string): LinkRoute {
  if (trashed) return { id, url: '', closed: true, forwardPath: settings.forwardPath || undefined };
  return {
    id,
    url: settings.url,
    status: settings.redirectStatus === 302 ? undefined : settings.redirectStatus,
    dropQuery: !settings.forwardQuery || undefined,
    forwardPath: settings.forwardPath || undefined,
    closed: settings.disabled || undefined,
    activeFrom: settings.activeFrom === null ? undefined : Date.parse(settings.activeFrom),
    expiresAt: settings.expiresAt === null ? undefined : Date.parse(settings.expiresAt),
    maxClicks: settings.maxClicks ?? undefined,
    fallbackUrl: settings.fallbackUrl ?? undefined,
    passwordHash,
    targets: settings.targets.length > 0 ? settings.targets : undefined,
    split: settings.split.length > 0 ? settings.split : undefined,
  };
}

/**
 * Keys that differ only in case are twins. Each has its route under a name of its own, and this stands under the folded
 * key to send the lookup on. So no other link pays for them, and no twin's route depends on another's.
 */
export function caseVariantsRoute(oldest: string): LinkRoute {
  return { id: '', url: '', closed: true, oldest };
}

/** No key holds a space, and folding leaves the name as it is. */
export function caseVariantName(key: string): string {
  const bytes = Array.from(new TextEncoder().encode(spellingOf(key)), (byte) => byte.toString(16).padStart(2, '0'));
  return `${foldKey(key)} ${bytes.join('')}`;
}

/** What the route of one of a link's keys is looked up by. */
export function lookupName(link: Link, key: string): string {
  const twinKey = caseVariantOf(link, key);
  return twinKey === undefined ? foldKey(key) : caseVariantName(twinKey);
}

export function domainRoute({ name, settings }: Domain): DomainRoute {
  return {
    name,
    homeUrl: settings.homeUrl ?? undefined,
    notFoundUrl: settings.notFoundUrl ?? undefined,
    origin: settings.origin ?? undefined,
    siteFirst: (settings.siteFirst && settings.origin !== null) || undefined,
    preserveHost: settings.preserveHost || undefined,
    hasLayout: settings.layout !== null || undefined,
  };
}

/** Every URL that a route can send a visitor to. */
export function destinationsOf({ url, targets = [], split = [], fallbackUrl }: LinkRoute): string[] {
  const urls = [url, ...[...targets, ...split].map((choice) => choice.url), fallbackUrl ?? ''];
  return [...new Set(urls)].filter((destination) => destination !== '');
}
