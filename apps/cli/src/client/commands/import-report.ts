import { print, printFields, printTable } from '../output';

export interface ImportProblem {
  line: number;
  code: string;
  detail: string;
}

type Preview = { line: number } & (
  | { kind: 'link'; shortUrl: string | null; url: string }
  | { kind: 'rule'; pattern: string; action: { type: string; to?: string } }
);

export interface Import {
  id: string;
  state: 'running' | 'done' | 'failed';
  format: string | null;
  dryRun: boolean;
  created: number;
  unchanged: number;
  problems: ImportProblem[];
  problemCount: number;
  /** A server older than this command may not send it. */
  noteCount?: number;
  progress: number;
  error: { code: string; detail: string } | null;
  preview: Preview[];
}

/** A note tells what was changed in a line that still loaded. */
export function countsOf(report: Pick<Import, 'problems' | 'problemCount' | 'noteCount'>): {
  problems: number;
  notes: number;
} {
  const notes = report.noteCount ?? report.problems.filter(({ code }) => code.startsWith('note-')).length;
  return { problems: report.problemCount - notes, notes };
}

/** The API's messages name its parameters, which are spelled otherwise as flags. */
export function inFlags(detail: string): string {
  return detail.replace(/\b(dateOrder|timeZone|decimalMark|dryRun)\b(=?)/g, (_, name: string, equals: string) => {
    return `--${name.replace(/[A-Z]/, '-$&').toLowerCase()}${equals}`;
  });
}

/** The totals come last, where they are seen after a long list of problems. */
export function printImport(report: Import): void {
  const { format, dryRun, created, unchanged, preview, error } = report;
  const problems = report.problems.filter(({ detail }) => detail !== error?.detail);
  if (error && created + unchanged + problems.length === 0) return;
  if (dryRun && preview.length > 0) {
    printTable(
      ['line', 'from', 'to'],
      preview.map((row) =>
        row.kind === 'link'
          ? [row.line, row.shortUrl ?? '(a generated key)', row.url]
          : [row.line, row.pattern, row.action.to ?? row.action.type],
      ),
    );
    print(...(created > preview.length ? [`and ${created - preview.length} more`] : []), '');
  }
  if (problems.length > 0) {
    printTable(
      ['line', 'problem', 'detail'],
      problems.map(({ line, code, detail }) => [line, code, inFlags(detail)]),
    );
    print('');
  }
  printFields({ format, [dryRun ? 'would create' : 'created']: created, unchanged, ...countsOf(report) });
  if (dryRun) print('This was a dry run: nothing has changed.');
}
