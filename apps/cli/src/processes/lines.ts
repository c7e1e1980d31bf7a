import type { Readable } from 'node:stream';

const maxLineLength = 64 * 1024;

/** Unlike `readline`, this buffers a bounded amount. An overlong line is passed on in pieces. */
export function forEachLine(stream: Readable, handle: (line: string) => void): void {
  let rest = '';
  stream.setEncoding('utf8');
  stream.on('data', (chunk: string) => {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop() ?? '';
    if (rest.length > maxLineLength) {
      lines.push(rest);
      rest = '';
    }
    for (const line of lines) if (line) handle(line);
  });
  stream.on('end', () => {
    if (rest) handle(rest);
  });
}
