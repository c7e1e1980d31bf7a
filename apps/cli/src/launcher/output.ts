import { z } from 'zod';

const logEntry = z.object({
  time: z.iso.datetime(),
  level: z.string(),
  msg: z.string(),
  context: z.string().optional().catch(undefined),
  stack: z.string().optional().catch(undefined),
});

export function say(message: string): void {
  process.stdout.write(`${message}\n`);
}

export function complain(message: string): void {
  process.stderr.write(`${message}\n`);
}

/** An app's JSON line stays as it is for a file or a collector, and is spelled out for a terminal. */
export function showAppLine(app: string, line: string): void {
  say(process.stdout.isTTY ? readable(app, line) : line);
}

function readable(app: string, line: string): string {
  const entry = logEntry.safeParse(parseJson(line)).data;
  if (!entry) return withoutControls(`${app}: ${line}`);
  const clock = new Date(entry.time).toTimeString().slice(0, 8);
  const context = entry.context ? `${entry.context}: ` : '';
  const head = `${clock} ${app.padEnd(9)} ${entry.level.padEnd(5)} ${context}${entry.msg}`;
  return withoutControls(entry.stack ? `${head}\n${entry.stack}` : head);
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

// A message may quote a visitor, who must not get to send the terminal commands.
function withoutControls(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}
