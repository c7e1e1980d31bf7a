import { flatMapItems } from '../batches';
import { linesOf, type TextSource } from '../text/text';
import type { LinkSource } from './read-links';

/** Reads one URL from each line. Commas are part of the URL, but the quotes that a spreadsheet puts around it are not. */
export function urlList(text: TextSource): LinkSource {
  const rows = flatMapItems(
    () => linesOf(text),
    ({ line, text: url }) => ({ line, fields: { url: url.replace(/^"(.*)"$|^<(.*)>$/, '$1$2') } }),
  );
  return { format: 'urls', rows };
}
