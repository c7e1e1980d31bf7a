import {
  type Availability,
  availabilityOf,
  caseVariantOf,
  type Domain,
  foldKey,
  type Link,
  type LinkSettings,
  type SettingWith,
  spellingOf,
  type SplitArm,
  type Target,
} from '@waypost/domain';

/** What the redirect app needs to know of a link. A field that has its default is left out, to keep Redis small. */
export interface LinkRoute extends Availability {
  id: string;
  url: string;
  status?: LinkSettings['redirectStatus'];
  dropQuery?: true;
  forwardPath?: true;
  fallbackUrl?: string;
  passwordHash?: string;
  targets?: Target[];
  split?: SplitArm[];
  /** Only in a {@link caseVariantsRoute}: the spelling of the oldest of the case variants. */
  oldest?: string;
}

interface RenamedSettings {
  redirectStatus: 'status';
  forwardQuery: 'dropQuery';
  disabled: 'closed';
  passwordId: 'passwordHash';
}

type FieldOf<Name> = Name extends keyof RenamedSettings ? RenamedSettings[Name] : Name;

/** The fields that a route must carry: one for each setting that affects visitors. */
export type SettingField = FieldOf<SettingWith<{ effect: 'redirect' | 'condition' }>>;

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
  /** Plain text, not HTML. */
  title: string;
  html: string;
}

export function linkRoute({ id, trashed, settings }: Link, passwordHash?: string): LinkRoute {
  if (trashed) return { id, url: '', closed: true, forwardPath: settings.forwardPath || undefined };
  const { closed, activeFrom, expiresAt, maxClicks } = availabilityOf(settings);
  return {
    id,
    url: settings.url,
    status: settings.redirectStatus === 302 ? undefined : settings.redirectStatus,
    dropQuery: !settings.forwardQuery || undefined,
    forwardPath: settings.forwardPath || undefined,
    closed,
    activeFrom,
    expiresAt,
    maxClicks,
    fallbackUrl: settings.fallbackUrl ?? undefined,
    passwordHash,
    targets: settings.targets.length > 0 ? settings.targets : undefined,
    split: settings.split.length > 0 ? settings.split : undefined,
  } satisfies { [Field in 'id' | SettingField]: LinkRoute[Field] };
}

/**
 * Each of the links whose keys differ only in case has its route under a name of its own. This marker is stored under
 * their folded key and causes a second lookup. So other links need only one, and no variant's route depends on
 * another's.
 */
export function caseVariantsRoute(oldest: string): LinkRoute {
  return { id: '', url: '', closed: true, oldest };
}

/** The space keeps this name apart from every key. The spelling is in hex, so that folding does not change it. */
export function caseVariantName(key: string): string {
  const bytes = Array.from(new TextEncoder().encode(spellingOf(key)), (byte) => byte.toString(16).padStart(2, '0'));
  return `${foldKey(key)} ${bytes.join('')}`;
}

/** The name under which the route for one of a link's keys is stored. */
export function lookupName(link: Link, key: string): string {
  const variant = caseVariantOf(link, key);
  return variant === undefined ? foldKey(key) : caseVariantName(variant);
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
