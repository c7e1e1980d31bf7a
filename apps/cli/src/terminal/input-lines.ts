import { isUtf8 } from 'node:buffer';

/** A line with its number, or the reason why it cannot be read. */
export type InputLine = { number: number; text: string; error?: string };

// Enough for the longest URL, at four bytes for each character.
const maxLineBytes = 131_072;
const newline = 0x0a;

/** Yields the lines that are not blank as soon as they arrive, because the writer may wait for the answer to each. */
export async function* inputLines(input: AsyncIterable<Buffer>): AsyncGenerator<InputLine[]> {
  let number = 0;
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of input) {
    const bytes = Buffer.concat([rest, chunk]);
    const lines: InputLine[] = [];
    let start = 0;
    for (let end = bytes.indexOf(newline); end >= 0; end = bytes.indexOf(newline, start)) {
      lines.push(...parseLine(bytes.subarray(start, end), ++number));
      start = end + 1;
    }
    // Of an overlong line, only enough is kept to know that it is too long.
    rest = bytes.subarray(start, start + maxLineBytes + 1);
    yield lines;
  }
  yield parseLine(rest, number + 1);
}

function parseLine(bytes: Buffer, number: number): InputLine[] {
  if (bytes.length > maxLineBytes) return [{ number, text: '', error: `is longer than ${maxLineBytes} bytes` }];
  // Trimming also removes a carriage return and a byte-order mark.
  const text = bytes.toString().trim();
  if (!isUtf8(bytes) || bytes.includes(0)) return [{ number, text, error: 'is not text in UTF-8' }];
  return text === '' ? [] : [{ number, text }];
}
