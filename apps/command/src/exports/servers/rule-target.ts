import { DomainError } from '@waypost/domain';
import type { CompiledRule } from '@waypost/routing';
import { type Note, NotExportable, partsOf } from './dialect';

export type Piece = string | { capture: string };

/** A rule's target, already percent-encoded. The query and the fragment include their "?" and "#". */
export interface RuleTarget {
  origin: string;
  path: Piece[];
  query: Piece[];
  fragment: Piece[];
}

/** Lets the router expand the target with a marker for each capture, so that only the router parses `to`. */
export function targetOf(rule: CompiledRule): RuleTarget {
  const { action } = rule.settings;
  let marker = 'Zq';
  while ('to' in action && action.to.includes(marker)) marker += String(marker.length);
  const names = [...rule.captureNames];
  try {
    const origin = rule.target?.origin ?? '';
    const expanded = rule.target?.expand(new Map(names.map((name, index) => [name, `${marker}_${index}_`]))) ?? '';
    const piecesOf = (text: string): Piece[] =>
      text
        .split(new RegExp(`${marker}_(\\d+)_`))
        .map((piece, index) => (index % 2 === 0 ? piece : { capture: names[Number(piece)] ?? '' }))
        .filter((piece) => piece !== '');
    const { base, query, fragment } = partsOf(expanded.slice(origin.length));
    return { origin, path: piecesOf(base), query: piecesOf(query), fragment: piecesOf(fragment) };
  } catch (error) {
    throw error instanceof DomainError ? new NotExportable(error.message) : error;
  }
}

export function isCapture(piece: Piece | undefined): piece is { capture: string } {
  return typeof piece === 'object';
}

/** The other servers cannot filter single query parameters, so a rule that filters them forwards none. */
export function forwardsQuery({ settings }: CompiledRule, note: Note): boolean {
  const filters = settings.allowQuery !== null || Object.keys(settings.query).length > 0;
  if (filters && settings.forwardQuery && settings.allowQuery?.length !== 0) {
    note('it forwards no query, because single parameters cannot be picked out');
  }
  return settings.forwardQuery && !filters;
}

/** The name of a query condition's capture, or undefined if it asks for a value. */
export function captureIn(condition: string): string | undefined {
  return /^:([a-z_]\w*)$/i.exec(condition)?.[1];
}
