import { SaxesParser } from 'saxes';
import { quote } from '../problems';
import { checkDepth, checkLength, UnreadableFile } from '../unreadable-file';
import type { TextSource } from './text';

export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  /** Only complete for an element without children. */
  text: string;
  line: number;
  parent: XmlElement | undefined;
}

/** XML forbids these, but they get into posts and from there into exports. */
const forbidden = /(?![\t\n\r\x7f-\x9f])[\p{Cc}\uFFFE\uFFFF]/gu;

/** Passes each element to `close` as it ends, and yields what that returns. No tree is built and no entity expanded. */
export async function* readXml<Item>(
  text: TextSource,
  close: (element: XmlElement) => Item | undefined,
): AsyncGenerator<Item[]> {
  const parser = new SaxesParser();
  let items: Item[] = [];
  let current: XmlElement | undefined;
  let [depth, lastTag, written] = [0, 0, 0];
  const addText = (more: string): void => {
    if (current) current.text += more;
  };

  parser.on('error', ({ message }) => {
    // WordPress's plugins often print a blank line ahead of the export.
    if (message.includes('XML declaration must be at the start')) return;
    const cause = quote(message.replace(/^\d+:\d+: /, ''));
    throw new UnreadableFile('malformed-file', `The XML is damaged or cut short: ${cause}`, parser.line);
  });
  parser.on('doctype', (doctype) => {
    if (!doctype.includes('<!ENTITY')) return;
    throw new UnreadableFile('malformed-file', 'XML that declares entities of its own is not read.', parser.line);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    checkDepth(++depth, parser.line);
    current = { name, attributes, text: '', line: parser.line, parent: current };
  });
  parser.on('closetag', () => {
    checkLength('A tag or a text', parser.position - lastTag, parser.line);
    const item = current && close(current);
    if (item !== undefined) items.push(item);
    current = current?.parent;
    if (current) current.text = '';
    lastTag = parser.position;
    depth--;
  });

  for await (const piece of text()) {
    const allowed = piece.replace(forbidden, '');
    parser.write(allowed);
    written += allowed.length;
    checkLength('A tag or a text', written - lastTag, parser.line);
    yield items;
    items = [];
  }
  parser.close();
}
