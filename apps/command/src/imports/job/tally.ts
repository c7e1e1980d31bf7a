import { limits, DomainError } from '@waypost/domain';
import { isRowNote } from '@waypost/import-formats';
import type { ImportProblem, Preview } from '../import-schemas';

const longestDetail = 2000;

/** A problem quotes its file, which may hold anything. */
export function storableProblem({ line, code, detail }: ImportProblem): ImportProblem {
  const short = detail.length > longestDetail ? `${detail.slice(0, longestDetail - 1)}…` : detail;
  return { line, code, detail: short.toWellFormed().replaceAll('\0', '\uFFFD') };
}

/** What a row is reported with when a check refuses it. Any other error is passed on. */
export function problemAt(line: number, error: unknown): ImportProblem {
  if (!(error instanceof DomainError)) throw error;
  return { line, code: error.code, detail: error.message };
}

/** What became of one batch of records. */
export class Tally {
  created = 0;
  unchanged = 0;
  readonly problems: ImportProblem[] = [];
  readonly preview: Preview[] = [];
  /** How many had loaded before each record, the notes on rows aside. */
  private readonly loadedBefore: number[] = [];

  constructor(readonly records: number) {}

  /** Ask before each record is counted, with what its checks made of it. False for a note on a row that was refused. */
  admits(checked: object | string): boolean {
    const loaded = this.created + this.unchanged;
    if (isRowNote(checked)) return this.loadedBefore.at(-checked.about) !== loaded;
    this.loadedBefore.push(loaded);
    return true;
  }

  report(problem: ImportProblem): void {
    this.problems.push(storableProblem(problem));
  }

  create(preview: () => Preview): void {
    if (this.created++ < limits.importPreview) this.preview.push(preview());
  }
}
