import { yieldIfDue } from '@waypost/concurrency';
import { DomainError, limits } from '@waypost/domain';
import { type ImportRecord, isRowNote, type LinkRecord, type RuleRecord } from '@waypost/import-formats';
import type { ImportProblem, Preview } from '../import-schemas';
import { importLimits } from '../limits';

/** A problem quotes its file, so its text may be too long or hold characters that PostgreSQL rejects. */
export function storableProblem({ line, code, detail }: ImportProblem): ImportProblem {
  const max = importLimits.problemDetailCharacters;
  const short = detail.length > max ? `${detail.slice(0, max - 1)}…` : detail;
  return { line, code, detail: short.toWellFormed().replaceAll('\0', '\uFFFD') };
}

/** Turns a DomainError into a problem of one row. Any other error is thrown again. */
export function problemAt(line: number, error: unknown): ImportProblem {
  if (!(error instanceof DomainError)) throw error;
  return { line, code: error.code, detail: error.message };
}

/** Checks each link or rule in order. A record that `check` refuses becomes a problem. */
export async function checkEach<Checked>(
  records: ImportRecord[],
  stopping: AbortSignal,
  check: (record: LinkRecord | RuleRecord) => Promise<Checked>,
): Promise<(Checked | ImportProblem)[]> {
  const checked: (Checked | ImportProblem)[] = [];
  for (const record of records) {
    stopping.throwIfAborted();
    await yieldIfDue();
    try {
      checked.push(record.kind === 'problem' ? record : await check(record));
    } catch (error) {
      checked.push(problemAt(record.line, error));
    }
  }
  return checked;
}

/** What one batch of records adds to the import's report. */
export class BatchReport {
  created = 0;
  unchanged = 0;
  readonly problems: ImportProblem[] = [];
  readonly preview: Preview[] = [];
  /** For each record that is not a note, how many had been created or left unchanged before it. */
  private readonly loadedBefore: number[] = [];

  constructor(readonly records: number) {}

  /** Call this for each checked record, in order, before counting it. Returns false for a note on a refused row. */
  shouldCount(checked: object | string): boolean {
    const loaded = this.created + this.unchanged;
    if (isRowNote(checked)) return this.loadedBefore.at(-checked.rowRecords) !== loaded;
    this.loadedBefore.push(loaded);
    return true;
  }

  addProblem(problem: ImportProblem): void {
    this.problems.push(storableProblem(problem));
  }

  addCreated(preview: () => Preview): void {
    if (this.created++ < limits.importPreview) this.preview.push(preview());
  }
}
