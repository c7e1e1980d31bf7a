import { limits } from '@waypost/domain';
import sniff from 'html-encoding-sniffer';
import { Parser } from 'htmlparser2';
import iconv from 'iconv-lite';
import { titleLimits } from '../limits';

/** The title of an HTML page, which may be truncated, as one line of text that can be stored. */
export function pageTitle(bytes: Buffer, contentType = ''): string | undefined {
  const label = /charset\s*=\s*["']?([\w.:-]+)/i.exec(contentType)?.[1];
  const declared = sniff(bytes, { transportLayerEncodingLabel: label, defaultEncoding: '' });
  if (declared) return titleOf(parseHead(decode(bytes, declared)));

  // The sniffer reads only 1,024 bytes and lacks a few encodings. Pages that declare none are mostly UTF-8.
  const head = parseHead(decode(bytes, 'utf-8'));
  const title = titleOf(head);
  const other = label ?? head.charset ?? (title?.includes('\uFFFD') ? 'windows-1252' : undefined);
  return other === undefined ? title : titleOf(parseHead(decode(bytes, other)));
}

/** Returns a function that is given each chunk, and returns true once both the title and the head have ended. */
export function endOfHeadDetector(): (chunk: Buffer) => boolean {
  let [tail, sawTitle, sawHeadEnd] = ['', false, false];
  return (chunk) => {
    const text = tail + chunk.toString('latin1');
    tail = text.slice(-16);
    sawTitle ||= /<\/title>/i.test(text);
    sawHeadEnd ||= /<\/head>/i.test(text);
    return sawTitle && sawHeadEnd;
  };
}

function decode(bytes: Buffer, label: string): string {
  // Node's own decoder reads windows-1252 as Latin-1, and iconv-lite has no ISO-2022-JP.
  const name = standardName(label);
  return name !== 'utf-8' && iconv.encodingExists(name)
    ? iconv.decode(bytes, name)
    : new TextDecoder(name).decode(bytes);
}

function standardName(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return /^iso-8859-\d+$/i.test(label) && iconv.encodingExists(label) ? label : 'utf-8';
  }
}

interface Head {
  title?: string;
  openGraphTitle?: string;
  charset?: string;
}

function parseHead(html: string): Head {
  const head: Head = {};
  let [tags, foreignDepth] = [0, 0];
  let text: string | undefined;
  const isForeign = (name: string): boolean => name === 'svg' || name === 'math' || name === 'template';
  const parser: Parser = new Parser({
    onopentag(name, { charset, content = '', property, 'http-equiv': equivalent }) {
      if (++tags > titleLimits.maxTags) parser.pause();
      if (isForeign(name)) foreignDepth++;
      if (name === 'title' && foreignDepth === 0) text = '';
      if (name !== 'meta') return;
      if (property === 'og:title') head.openGraphTitle ??= content;
      head.charset ??= charset ?? (equivalent && /charset=([\w-]+)/i.exec(content)?.[1]);
    },
    ontext(more) {
      if (text !== undefined) text += more;
    },
    onclosetag(name) {
      if (isForeign(name)) foreignDepth--;
      if (name !== 'title') return;
      head.title ??= text;
      text = undefined;
    },
  });
  // `parser.end()` is not called, because it would close a title that the size limit cut off.
  parser.write(html);
  return head;
}

function titleOf({ title = '', openGraphTitle = '' }: Head): string | undefined {
  return oneLine(title) || oneLine(openGraphTitle) || undefined;
}

function oneLine(text: string): string {
  const folded = text
    .toWellFormed()
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  return Array.from(folded.slice(0, 2 * limits.title))
    .slice(0, limits.title)
    .join('')
    .trimEnd();
}
