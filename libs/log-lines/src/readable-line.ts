import { z } from 'zod';

const logEntry = z.object({
  time: z.iso.datetime(),
  level: z.string(),
  msg: z.string(),
  context: z.string().optional().catch(undefined),
  requestId: z.string().optional().catch(undefined),
  stack: z.string().optional().catch(undefined),
});

/** Formats an app's JSON log line for a terminal. */
export function readableLine(app: string, line: string): string {
  const entry = logEntry.safeParse(parseJson(line)).data;
  if (!entry) return withoutControlCharacters(`${app}: ${line}`);
  const clock = new Date(entry.time).toTimeString().slice(0, 8);
  const context = entry.context ? `${entry.context}: ` : '';
  const request = entry.requestId ? ` [${entry.requestId}]` : '';
  const head = `${clock} ${app.padEnd(9)} ${entry.level.padEnd(5)} ${context}${entry.msg}${request}`;
  return withoutControlCharacters(entry.stack ? `${head}\n${entry.stack}` : head);
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

// A message may quote a visitor, who must not be able to send escape sequences to the terminal.
function withoutControlCharacters(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}
