import { limits } from '@waypost/domain';
import { quote } from '../problems';
import { linesOf, type TextSource } from '../text/text';
import { aliasRule, apacheStatus } from './apache-alias';
import { type Directive, directivesOf } from './apache-directives';
import { flagsOf, rewriteRule } from './apache-rewrite';
import { restoreExportedRules } from './exported-htaccess';
import { collectEntries, type RuleEntry, type RuleSource, tooLongProblem, unsupported } from './read-rules';

const directive =
  /^(?:Rewrite(?:Engine\s+o|Base\s+\/|Cond\s+\S+\s|Rule\s+\S+\s)|Redirect(?:Permanent|Temp)?\s+(?:\w+\s+)?["']?\/|RedirectMatch\s|<IfModule\s)/i;

export function isApacheDirective(line: string): boolean {
  return directive.test(line);
}

/** `folder` is where the file was served from. */
export function htaccess(text: TextSource, folder = '/'): RuleSource {
  return async function* () {
    yield convert(directivesOf(await collectEntries(() => linesOf(text))), withSlash(folder));
  };
}

function convert(directives: Directive[], folder: string): RuleEntry[] {
  // RewriteBase and RewriteEngine apply to the whole file, wherever they appear.
  const setting = (wanted: string): string | undefined => directives.findLast(({ name }) => name === wanted)?.words[0];
  const context = {
    folder,
    base: withSlash(setting('rewritebase') ?? folder),
    engineOff: /^off$/i.test(setting('rewriteengine') ?? ''),
  };
  /** For each open section, the nearest conditional section: itself or one around it. */
  const sections: (Directive | undefined)[] = [];
  /** The RewriteCond, [C] or [S] on which the next rules depend, and how many of them do. */
  let guard: { line: number; rules: number } | undefined;

  return restoreExportedRules(directives).flatMap((one): RuleEntry | RuleEntry[] => {
    if ('kind' in one) return one;
    const { line, name, words, text } = one;
    const section = sections.at(-1);
    if (name.startsWith('</')) sections.pop();
    else if (name.startsWith('<')) sections.push(/^<IfModule\s+[^!\s]/i.test(text) ? section : one);
    if (name.startsWith('<') || name === 'rewriteengine' || name === 'rewritebase') return [];

    if (text.length > 2 * limits.url) return tooLongProblem(line);
    if (name === 'rewritecond') {
      guard = { line, rules: Math.max(1, guard?.rules ?? 0) };
      return unsupported(line, 'A rule cannot depend on a RewriteCond.');
    }
    if (name === 'rewriterule') {
      const guarded = guard;
      const flags = flagsOf(words[2]);
      const rules = Math.max((guard?.rules ?? 0) - 1, flags.has('c') ? 1 : Number(flags.get('s')) || 0);
      guard = rules > 0 ? { line: flags.has('c') || flags.has('s') ? line : (guard?.line ?? line), rules } : undefined;
      if (guarded) return unsupported(line, `The rule depends on line ${guarded.line}, so it is left out with it.`);
    } else if (!/^redirect(?:match|permanent|temp)?$/.test(name)) {
      return unsupported(line, `${quote(text)} is neither a redirect nor a rewrite, and is left out.`);
    }
    if (section) return unsupported(line, `The rule holds only inside ${quote(section.text)} of line ${section.line}.`);
    const patterns = words.slice(0, name === 'rewriterule' || !apacheStatus(words[0] ?? '') ? 1 : 2);
    if (patterns.some((word) => word.length > limits.pattern)) return tooLongProblem(line);
    return name === 'rewriterule' ? rewriteRule(line, words, context) : aliasRule(line, name, words);
  });
}

function withSlash(folder: string): string {
  return folder.endsWith('/') ? folder : `${folder}/`;
}
