import type { RuleSettings } from '@waypost/domain';
import { decodeLoosely } from '@waypost/routing';

type Action = RuleSettings['action'];

/** Escapes a path, so that it matches literally as a pattern in the syntax "path". */
export function literalPath(path: string): string {
  return path.replace(/[*?#^$( ]|(?<![\p{L}\p{N}]):|%(?![\da-f]{2})/giu, percentEncoded);
}

/** Escapes whatever would be read as a capture in a rule's target, except the real captures that `kept` matches. */
export function literalTarget(text: string, kept: RegExp = /(?!)/): string {
  return text
    .replaceAll('\\', '%5C')
    .replace(/[*$]|%(?![\da-f]{2}%)(?=[a-z_][\w-]*%)|(?<![\p{L}\p{N}]):[a-z_]\w*/giu, (found) =>
      kept.test(found) ? found : `\\${found}`,
    );
}

/**
 * Converts a target whose captures `references` finds. `numberOf` returns a capture's number or name in Waypost's
 * pattern, or undefined if the capture is always empty.
 */
export function targetWithCaptures(
  text: string,
  references: RegExp,
  numberOf: (written: number) => number | string | undefined,
  literal: (text: string) => string = literalTarget,
): string {
  let [target, end] = ['', 0];
  for (const { 0: found, index } of text.matchAll(references)) {
    const number = numberOf(Number(found.replace(/\D/g, '')));
    target += literal(text.slice(end, index));
    end = index + found.length;
    // In "https://example.com$1.png" the capture begins the path.
    if (/^https?:\/\/[\w-]+(?:\.[\w-]+)+(?::\d+)?$/i.test(target)) target += '/';
    if (typeof number === 'string') target += `%${number}%`;
    else if (number !== undefined) target += /\d/.test(text.charAt(end)) ? `$matches[${number}]` : `$${number}`;
  }
  return target + literal(text.slice(end));
}

/** Returns undefined for a status that no rule can answer with. */
export function actionFor(status: number, to: string): Action | undefined {
  if (status === 410) return { type: 'gone' };
  const redirects = status === 301 || status === 302 || status === 303 || status === 307 || status === 308;
  return redirects ? { type: 'redirect', to, status } : undefined;
}

export function noSuchStatus(status: string | number): string {
  return `A rule can answer 301, 302, 303, 307, 308 or 410, but not ${status}.`;
}

/** Splits a source such as https://example.com/a?b=1 into its host, path and query. */
export function splitSource(source: string): { host?: string; path: string; query: Record<string, string> } {
  const [, host, path = '', search = ''] = /^(?:https?:\/\/([^/?#]*))?([^?]*)\??(.*)$/is.exec(source) ?? [];
  return {
    ...(host && { host: decodeLoosely(host).toLowerCase().replace(/:\d+$/, '') }),
    path: path.startsWith('/') ? path : `/${path}`,
    query: Object.fromEntries(new URLSearchParams(search)),
  };
}

function percentEncoded(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}
