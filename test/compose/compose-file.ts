import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { projectRoot } from '../support/scratch';

export interface Service {
  build?: string;
  command?: string[];
  environment?: Record<string, string | null>;
  ports?: string[];
  volumes?: string[];
  container_name?: string;
  depends_on?: Record<string, { condition: string }>;
  healthcheck: { test: string[] };
}

export interface ComposeFile {
  services: Record<string, Service>;
  volumes: Record<string, null>;
  configs: Record<string, { content: string }>;
}

/** docker-compose.yml as Compose reads it with this `.env`. */
export function readComposeFile(dotEnv: Record<string, string>): ComposeFile {
  const fill = (_: unknown, value: unknown) => (typeof value === 'string' ? interpolate(value, dotEnv) : value);
  const file: unknown = parse(readFileSync(join(projectRoot, 'docker-compose.yml'), 'utf8'), { merge: true });
  return JSON.parse(JSON.stringify(file), fill);
}

/** Knows `${A:-default}`, `${A:?message}` and `$$`. Any other `$` is a mistake, which Compose would replace with nothing. */
function interpolate(text: string, dotEnv: Record<string, string>): string {
  const variable = /\$\$|\$\{(\w+):([-?])((?:\$\{[^}]*\}|[^}])*)\}|\$/g;
  return text.replace(variable, (whole, name: string | undefined, sign: string, rest: string) => {
    if (whole === '$$') return '$';
    if (name === undefined) throw new Error(`A stray $ in: ${text}`);
    if (!dotEnv[name] && sign === '?') throw new Error(`${name} is required`);
    return dotEnv[name] || interpolate(rest, dotEnv);
  });
}

/** The instructions of the Dockerfile's last stage that have this keyword, each without it. */
export function imageInstructions(keyword: string): string[] {
  const lastStage = readFileSync(join(projectRoot, 'Dockerfile'), 'utf8')
    .split(/^FROM /m)
    .at(-1)!;
  return [...lastStage.matchAll(new RegExp(`^${keyword} (.+)`, 'gm'))].map(([, rest]) => rest!);
}
