import { yieldIfDue } from '@waypost/concurrency';
import type { RulePosition } from '@waypost/domain';
import { CompiledRule } from '@waypost/routing';
import {
  comment,
  type Dialect,
  type ExportedKey,
  type ExportedRule,
  type ExportedSite,
  type Note,
  NotExportable,
  type Stage,
  stages,
} from './dialect';
import { answerOf } from './link-answer';

const rulesPerChunk = 200;

/** A domain's links and rules for another server, in the order in which Waypost tries them. */
export async function* serverFile(
  site: ExportedSite,
  Server: new (site: ExportedSite) => Dialect,
): AsyncGenerator<string> {
  const dialect = new Server(site);
  const writer = new StageWriter(site, dialect);
  yield textOf([comment(`The links and rules of ${site.address.hostname}, from Waypost.`), ...dialect.head()]);
  yield textOf(domainNotes(site).map(comment));
  for (const stage of stages) {
    yield textOf(['', comment(titles[stage]), ...(dialect.open?.(stage) ?? [])]);
    for await (const lines of writer.linesOf(stage)) yield textOf(lines);
    yield textOf(dialect.close?.(stage) ?? []);
  }
  yield textOf(['', comment('End of the export.')]);
}

const titles: Record<Stage, string> = {
  top: 'Top rules',
  spellings: "Links whose key differs only in case from an older link's",
  links: 'Links',
  paths: 'Paths below links, the longest key first',
  bottom: "Bottom rules, and the domain's own answers",
};

class StageWriter {
  /** Segment counts of the keys that forward their path. One pass for each count sorts those keys in constant memory. */
  private readonly depths = new Set<number>();
  private hasCaseVariants = false;

  constructor(
    private readonly site: ExportedSite,
    private readonly dialect: Dialect,
  ) {}

  async *linesOf(stage: Stage): AsyncGenerator<string[]> {
    if (stage === 'top' || stage === 'bottom') yield* this.rules(stage);
    else if (stage === 'paths') yield* this.paths();
    else yield* this.keys(stage === 'links');
  }

  private async *keys(anyCase: boolean): AsyncGenerator<string[]> {
    for await (const page of this.site.keys(false)) {
      const keys = page.filter((entry) => entry.anyCase === anyCase);
      for (const { key } of keys.filter(({ settings }) => settings.forwardPath)) {
        this.depths.add(depthOf(key));
        this.hasCaseVariants ||= !anyCase;
      }
      yield keys.flatMap((entry) => this.link(entry, 'key'));
    }
  }

  private async *paths(): AsyncGenerator<string[]> {
    for (const depth of [...this.depths].sort((a, b) => b - a)) {
      for (const anyCase of this.hasCaseVariants ? [false, true] : [true]) {
        for await (const page of this.site.keys(true)) {
          const keys = page.filter((entry) => entry.anyCase === anyCase && depthOf(entry.key) === depth);
          yield keys.flatMap((entry) => this.link(entry, 'below'));
        }
      }
    }
  }

  private link({ key, settings, state, anyCase }: ExportedKey, part: 'key' | 'below'): string[] {
    return this.item(`The link /${key}${part === 'below' ? '/*' : ''}`, (note) =>
      this.dialect[part]({ key, anyCase, answer: answerOf(settings, state, note) }, note),
    );
  }

  private async *rules(position: RulePosition): AsyncGenerator<string[]> {
    const own = this.site.rules.filter(({ settings }) => settings.position === position);
    const rules = position === 'top' ? own : [...own, ...fallbackRules(this.site)];
    for (let start = 0; start < rules.length; start += rulesPerChunk) {
      await yieldIfDue();
      yield rules.slice(start, start + rulesPerChunk).flatMap(({ settings, compiled, compileError }) =>
        this.item(`The rule ${settings.pattern}`, (note) => {
          if (!compiled) throw new NotExportable(compileError ?? 'it is disabled');
          return this.dialect.rule(compiled, note);
        }),
      );
    }
  }

  private item(name: string, write: (note: Note) => string[]): string[] {
    const label = name.length > 300 ? `${name.slice(0, 300).toWellFormed()}…` : name;
    const notes: string[] = [];
    try {
      const lines = write((difference) => notes.push(comment(`${label} differs: ${difference}.`)));
      if (lines.every((line) => Buffer.byteLength(line) <= this.dialect.maxLineBytes)) return [...notes, ...lines];
      throw new NotExportable(`its line would be longer than ${this.dialect.maxLineBytes} bytes`);
    } catch (error) {
      if (!(error instanceof NotExportable)) throw error;
      return [comment(`${label} is left out: ${error.message}.`)];
    }
  }
}

/** `homeUrl` and `notFoundUrl`, as the rules that would do the same. */
function fallbackRules({ settings: { origin, homeUrl, notFoundUrl } }: ExportedSite): ExportedRule[] {
  return Object.entries({ '/': homeUrl, '/*': notFoundUrl }).flatMap(([pattern, url]) => {
    if (url === null || origin !== null) return [];
    const [, start = '', rest = ''] = /^([^:]+:(?:\/\/[^/]*)?)(.*)$/s.exec(url) ?? [];
    const action = { type: 'redirect', to: start + rest.replace(/[$%:*]/g, '\\$&'), status: 302 } as const;
    const route = { id: '', domain: '', rank: '', syntax: 'path', pattern, action, forwardQuery: false } as const;
    const compiled = new CompiledRule(route, new Map());
    return { settings: compiled.settings, compiled };
  });
}

function domainNotes({ settings: { origin, siteFirst } }: ExportedSite): string[] {
  if (origin === null) return [];
  const own = "The domain's origin is left out: what nothing here answers goes to this server's own site.";
  return siteFirst ? [own, "The domain's siteFirst differs: only in _redirects do the site's own pages win."] : [own];
}

function depthOf(key: string): number {
  return key.split('/').length;
}

function textOf(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}
