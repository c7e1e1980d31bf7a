import type { Import } from '@waypost/client';
import { print, printFields, printTable } from '../terminal/output';

/** A server older than this command may not send `noteCount`. */
type Counted = Pick<Import, 'problems' | 'problemCount'> & Partial<Pick<Import, 'noteCount'>>;

/** A note reports a change to a line that was still loaded, so it does not count as a problem. */
export function countsOf(report: Counted): { problems: number; notes: number } {
  const notes = report.noteCount ?? report.problems.filter(({ code }) => code.startsWith('note-')).length;
  return { problems: report.problemCount - notes, notes };
}

/** The API's messages name its parameters, which the command spells as flags. */
export function withFlagNames(detail: string): string {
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
          : [row.line, row.pattern, 'to' in row.action ? row.action.to : row.action.type],
      ),
    );
    print(...(created > preview.length ? [`and ${created - preview.length} more`] : []), '');
  }
  if (problems.length > 0) {
    printTable(
      ['line', 'problem', 'detail'],
      problems.map(({ line, code, detail }) => [line, code, withFlagNames(detail)]),
    );
    print('');
  }
  printFields({ format, [dryRun ? 'would create' : 'created']: created, unchanged, ...countsOf(report) });
  if (dryRun) print('This was a dry run: nothing has changed.');
}
