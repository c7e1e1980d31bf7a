import type { ImportFormat } from '../options';

/** The columns that identify each tool's export. */
const signatures: [ImportFormat, string[]][] = [
  ['waypost', ['key', 'aliases', 'url', 'haspassword']],
  ['bitly', ['bitlink']],
  ['bitly', ['link', 'customlink']],
  ['shlink', ['shortcode', 'longurl']],
  ['rebrandly', ['slashtag', 'destination']],
  ['dub', ['shortlink', 'destinationurl']],
  ['pretty-links', ['slug', 'url', 'redirecttype']],
  ['kutt', ['address', 'target']],
  ['yourls', ['source', 'target', 'hits']],
  ['yourls', ['keyword', 'url']],
];

export function toolOf(names: string[]): ImportFormat | undefined {
  return signatures.find(([, signature]) => signature.every((name) => names.includes(name)))?.[0];
}

export const formulaGuards: Partial<Record<ImportFormat, RegExp>> = { waypost: /^'[=+\-@\t\r']/, dub: /^'[=+\-@]/ };
