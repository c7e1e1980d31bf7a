import { checkDepth, checkLength, UnreadableFile } from '../unreadable-file';
import type { TextSource } from './text';

export interface JsonPart {
  line: number;
  value: unknown;
  /** Marks the document around the items, with its list emptied. It comes after its items. */
  envelope?: boolean;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const listName = /"(?:links|data|redirects|items|urls|results)"\s*:\s*$/i;

/** Streams the items of a document's list. There may be several documents, and one without a list is itself an item. */
export async function* readJson(text: TextSource): AsyncGenerator<JsonPart[]> {
  const splitter = new JsonSplitter();
  for await (const piece of text()) yield splitter.write(piece);
  splitter.end();
}

/** Only finds where each item begins and ends. JSON.parse does the rest, several times faster than a parser in JavaScript. */
class JsonSplitter {
  private parts: JsonPart[] = [];
  private line = 1;
  private depth = 0;
  private inString = false;
  private escaped = false;
  /** The depth inside the list, or 0 outside it. */
  private listDepth = 0;
  private hadList = false;
  private document = { text: '', line: 1 };
  /** Its line is 0 until its first character that is not white space. */
  private item = { text: '', line: 0 };

  write(piece: string): JsonPart[] {
    let start = 0;
    const take = (end: number): void => {
      const part = this.listDepth > 0 ? this.item : this.document;
      part.text += piece.slice(start, end);
      start = end;
      checkLength('An item', part.text.length, part.line || this.line);
    };
    const endDocument = (end: number): void => {
      take(end);
      this.parts.push({ envelope: this.hadList, ...parse(this.document) });
      this.document = { text: '', line: this.line };
      this.hadList = false;
    };

    for (let at = 0; at < piece.length; at++) {
      const character = piece.charAt(at);
      if (this.inString) {
        if (character === '\n') throw malformed(this.line);
        this.inString = this.escaped || character !== '"';
        this.escaped = !this.escaped && character === '\\';
      } else if (character <= ' ') {
        if (character === '\n' || (character === '\r' && piece[at + 1] !== '\n')) this.line++;
      } else if (this.listDepth > 0 && this.depth === this.listDepth && (character === ',' || character === ']')) {
        take(at);
        if (this.item.line > 0) this.parts.push(parse(this.item));
        this.item = { text: '', line: 0 };
        if (character === ',') start++;
        else if (this.closeList()) endDocument(at + 1);
      } else if (character === '{' || character === '[') {
        if (this.depth === 0) this.document.line = this.line;
        if (this.listDepth > 0) this.item.line ||= this.line;
        checkDepth(++this.depth, this.line);
        if (character === '{' || this.listDepth > 0 || this.depth > 3) continue;
        take(at + 1);
        if (this.depth === 1 || listName.test(this.document.text.slice(-100, -1))) this.openList();
      } else if (this.depth === 0) {
        throw malformed(this.line);
      } else if (character === '}' || character === ']') {
        if (--this.depth < this.listDepth) throw malformed(this.line);
        if (this.depth === 0) endDocument(at + 1);
      } else {
        if (this.listDepth > 0) this.item.line ||= this.line;
        this.inString = character === '"';
      }
    }
    take(piece.length);
    return this.parts.splice(0);
  }

  end(): void {
    if (this.depth > 0) throw new UnreadableFile('malformed-file', 'The JSON is cut short.', this.line);
  }

  private openList(): void {
    this.listDepth = this.depth;
    this.hadList = true;
  }

  /** Returns whether the list was the whole document. */
  private closeList(): boolean {
    this.listDepth = 0;
    return --this.depth === 0;
  }
}

function parse({ text, line }: { text: string; line: number }): JsonPart {
  try {
    return { line, value: JSON.parse(text) };
  } catch {
    throw malformed(line);
  }
}

function malformed(line: number): UnreadableFile {
  const hint = 'Look for a comment, a missing or spare comma, or a wrong kind of quote.';
  return new UnreadableFile('malformed-file', `What begins here is not valid JSON. ${hint}`, line);
}

/** A value as a table's cell would hold it. */
export function cellOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}
