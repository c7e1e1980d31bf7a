import type { ProblemRecord } from './records';

export function problem(line: number, code: string, detail: string): ProblemRecord {
  return { kind: 'problem', line, code, detail };
}

/** Quotes a file's text in a message, shortened and without the control characters that affect terminals or PostgreSQL. */
export function quote(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return `"${shown.toWellFormed().replace(/[\p{Cc}\p{Bidi_Control}]/gu, '\uFFFD')}"`;
}
