import type { Settings } from '@waypost/settings';
import { localOrigin } from './addresses';
import type { AdminKey } from './data-folder';

/** The key itself is shown only by the start that made it, so that it is not in every log. */
export function banner(settings: Settings, dataFolder: string, key: AdminKey, instructions: string): string {
  const api = localOrigin(settings, settings.WAYPOST_API_PORT);
  const [keyNote, keyInShell] = describe(key);
  return `
Waypost is ready. Ctrl-C stops it.

  Short links  ${settings.WAYPOST_BASE_URL}
  Console      ${api}/
  API          ${api}/docs
  Admin key    ${keyNote}
  Data         ${dataFolder}

Shorten a URL:

  curl ${api}/v1/links -H "Authorization: Bearer ${keyInShell}" -H 'Content-Type: application/json' -d '{"url": "https://example.com/"}'
${instructions}`;
}

function describe(key: AdminKey): [note: string, inShell: string] {
  switch (key.source) {
    case 'environment':
      return ['from WAYPOST_ADMIN_KEY', '$WAYPOST_ADMIN_KEY'];
    case 'new':
      return [`${key.value} (kept in ${key.file})`, key.value];
    case 'stored':
      return [`in ${key.file}`, `$(cat '${key.file.replaceAll("'", `'\\''`)}')`];
  }
}
