import { importLimits } from '../limits';
import { BatchReport, storableProblem } from './batch-report';

const storedDetail = (detail: string) => storableProblem({ line: 1, code: 'invalid-row', detail }).detail;

it("cuts a problem's text at its limit", () => {
  const max = importLimits.problemDetailCharacters;
  expect(storedDetail('x'.repeat(max))).toBe('x'.repeat(max));
  expect(storedDetail('x'.repeat(max + 1))).toBe(`${'x'.repeat(max - 1)}…`);
});

it('replaces the characters that PostgreSQL rejects', () => {
  expect(storedDetail('a\0b\ud800')).toBe('a\uFFFDb\uFFFD');
});

it('counts a note only if some record of its row was imported', () => {
  const report = new BatchReport(5);
  report.shouldCount({});
  report.unchanged++;
  report.shouldCount({});
  expect(report.shouldCount({ rowRecords: 2 })).toBe(true);
  report.shouldCount({});
  expect(report.shouldCount({ rowRecords: 1 })).toBe(false);
});
