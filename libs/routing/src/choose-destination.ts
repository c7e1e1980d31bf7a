import { type Conditions, fnv1a, type SplitArm } from '@waypost/domain';
import { clientNetworkOf } from './client-address';
import type { LinkRoute } from './route';
import type { Visit } from './visit';
import { VisitorTraits } from './visitor-traits';

export function chooseDestination(route: LinkRoute, visit: Visit): string {
  if (route.targets) {
    const traits = new VisitorTraits(visit);
    const target = route.targets.find(({ when }) => matches(when, visit, traits));
    if (target) return target.url;
  }
  // The arm is a hash of the visitor, so it needs no cookie and is the same in every redirect process.
  const arm =
    route.split && armAt(route.split, fraction(`${route.id} ${clientNetworkOf(visit.address)} ${visit.userAgent}`));
  return arm?.url ?? route.url;
}

function matches({ os, device, language, country, query }: Conditions, visit: Visit, traits: VisitorTraits): boolean {
  return (
    any(os, (wanted) => wanted === traits.system) &&
    any(device, (wanted) => wanted === traits.device) &&
    any(language, (wanted) => `${traits.language}-`.startsWith(`${wanted.toLowerCase()}-`)) &&
    any(country, (wanted) => wanted.toUpperCase() === visit.country) &&
    Object.entries(query ?? {}).every(([name, value]) => traits.query.getAll(name).includes(value))
  );
}

function any<T extends string>(wanted: T | T[] | undefined, test: (value: T) => boolean): boolean {
  return wanted === undefined || (Array.isArray(wanted) ? wanted.some(test) : test(wanted));
}

function armAt(arms: SplitArm[], share: number): SplitArm | undefined {
  let left = share * arms.reduce((sum, arm) => sum + arm.weight, 0);
  return arms.find((arm) => (left -= arm.weight) < 0);
}

/** Spreads texts evenly over [0, 1): FNV-1a, then a finalizer so that neighbouring addresses differ widely. */
function fraction(text: string): number {
  let hash = fnv1a(text);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return ((hash ^ (hash >>> 16)) >>> 0) / 2 ** 32;
}
