import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { ImportFile } from '../records';
import { UnreadableFile } from '../unreadable-file';
import { slicesOf } from './bytes';
import { codePageOf } from './code-page';
import { countLineEnds } from './text';

const byteOrderMarks = Object.entries({
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  fffe: 'utf-16le',
  feff: 'utf-16be',
  efbbbf: 'utf-8',
});

/** Accented letters, Cyrillic, dashes, quotes and emoji in UTF-8, whose bytes never occur by chance in Windows-1252 text. */
const surelyUtf8 = /[\xc2-\xc5\xd0\xd1][\x80-\xbf]|\xe2[\x80-\xbf]{2}|\xf0\x9f|[\xe3-\xed][\x80-\xbf]{2}[\xe3-\xed]/;
const sampleLength = 32_768;

/** `start` is the first bytes of the file. Unless they or the caller name the encoding, the whole file is scanned. */
export async function encodingOf(file: ImportFile, start: Buffer, chosen: string | undefined): Promise<string> {
  const marked = byteOrderMarks.find(([mark]) => start.toString('hex', 0, 4).startsWith(mark))?.[1];
  if (marked && marked !== 'utf-8') return marked;
  if (chosen) return marked ?? chosen;
  const wide = unmarkedUtf16(start);
  if (wide) return wide;
  if (start.some((byte) => byte < 7 && byte > 0)) {
    throw new UnreadableFile('unknown-format', 'The file is neither text nor an xlsx workbook.');
  }
  if (await isAllUtf8(file)) return 'utf-8';

  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(start.toString('latin1'))?.[1] ?? 'utf-8';
  if (!/^utf/i.test(declared) && iconv.encodingExists(declared)) {
    return /^iso-8859-1$/i.test(declared) ? 'windows-1252' : declared;
  }
  const { sample, line, mixed } = await sampleNonAscii(file);
  if (!mixed && !marked) return codePageOf(sample, line);
  throw new UnreadableFile(
    'ambiguous-encoding',
    'This line is not UTF-8, though other text in the file seems to be. Fix it, or set encoding: ' +
      'utf-8 reads such bytes as \uFFFD, and a code page such as windows-1252 holds for the whole file.',
    line,
  );
}

/** Detects UTF-16 without a byte-order mark. These files are mostly ASCII, so every second byte is zero. */
function unmarkedUtf16(start: Buffer): string | undefined {
  const emptyAt = (parity: number): number => start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [emptyAt(0), emptyAt(1)];
  if (Math.max(even, odd) <= start.length / 4 || Math.min(even, odd) > start.length / 16) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

async function isAllUtf8(file: ImportFile): Promise<boolean> {
  for await (const piece of wholeCharacters(file)) if (!isUtf8(piece)) return false;
  return true;
}

/** Collects a sample of the text around non-ASCII bytes, and finds the first line that is not UTF-8. */
async function sampleNonAscii(file: ImportFile): Promise<{ sample: Buffer; line: number; mixed: boolean }> {
  let [sample, line, found, mixed] = ['', 1, false, false];
  for await (const piece of wholeCharacters(file)) {
    const text = piece.toString('latin1');
    if (!found) {
      const stray = isUtf8(piece) ? undefined : [...text.matchAll(/[\x80-\xff]+/g)].find(([run]) => !isUtf8Text(run));
      line += countLineEnds(text.slice(0, stray?.index));
      found = stray !== undefined;
    }
    if (isAscii(piece)) continue;
    const phrases = text.split(/[\r\n\t,;"<>/]+/).filter((phrase) => /[\x80-\xff]/.test(phrase));
    mixed ||= phrases.some((phrase) => surelyUtf8.test(phrase) && isUtf8Text(phrase));
    if (sample.length < sampleLength) sample += `${phrases.join(' ')} `;
  }
  return { sample: Buffer.from(sample.slice(0, sampleLength), 'latin1'), line, mixed };
}

function isUtf8Text(bytes: string): boolean {
  return isUtf8(Buffer.from(bytes, 'latin1'));
}

/** Yields pieces that end at a line end where possible, and never inside a UTF-8 character. */
async function* wholeCharacters(file: ImportFile): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const slice of slicesOf(file)) {
    rest = Buffer.concat([rest, slice]);
    let end = rest.lastIndexOf('\n') + 1;
    if (rest.length - end > sampleLength) {
      end = rest.length - 1;
      while (end > rest.length - 4 && (rest.readUInt8(end) & 0xc0) === 0x80) end--;
    }
    yield rest.subarray(0, end);
    rest = rest.subarray(end);
  }
  yield rest;
}
