import { countsOf } from './import-report';

it("counts an import's notes apart from its problems", () => {
  expect(countsOf({ problems: [], problemCount: 3, noteCount: 2 })).toEqual({ problems: 1, notes: 2 });
});

it('counts the notes itself where the server sends no count', () => {
  const problems = ['note-date', 'note-clicks', 'invalid-url'].map((code) => ({ line: 2, code, detail: '' }));
  expect(countsOf({ problems, problemCount: 3 })).toEqual({ problems: 1, notes: 2 });
  expect(countsOf({ problems: problems.slice(0, 2), problemCount: 2 })).toEqual({ problems: 0, notes: 2 });
});
