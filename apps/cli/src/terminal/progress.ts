import { clearLine } from './output';
import { printable } from './printable';

const barWidth = 24;
const redrawMs = 100;

/** One line on standard error, and only if that is a terminal. Call `end` before printing, and in a `finally`. */
export class ProgressBar {
  private readonly enabled = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private drawn: { label: string; at: number } | undefined;

  /** @param share from 0 to 1, or undefined where the end is not known */
  show(label: string, share?: number, detail = ''): void {
    const at = performance.now();
    if (!this.enabled || (this.drawn?.label === label && at - this.drawn.at < redrawMs)) return;
    this.drawn = { label, at };
    // A line that wraps could not be cleared again.
    process.stderr.write(clearLine + progressLine(label, share, detail).slice(0, (process.stderr.columns || 80) - 1));
  }

  /** Passes the chunks on, and shows how many bytes have gone by. */
  async *track(label: string, chunks: AsyncIterable<Uint8Array>, totalBytes?: number): AsyncGenerator<Uint8Array> {
    let bytes = 0;
    for await (const chunk of chunks) {
      bytes += chunk.length;
      this.show(label, totalBytes && bytes / totalBytes, fileSize(bytes));
      yield chunk;
    }
  }

  end(): void {
    if (this.drawn) process.stderr.write(clearLine);
    this.drawn = undefined;
  }
}

export function progressLine(label: string, share: number | undefined, detail: string): string {
  if (share === undefined || Number.isNaN(share)) return printable(`${label} ${detail}`.trimEnd());
  const done = Math.min(1, Math.max(0, share));
  const bar = '#'.repeat(Math.floor(done * barWidth)).padEnd(barWidth, '-');
  return printable(`${label} [${bar}] ${Math.floor(done * 100)}% ${detail}`.trimEnd());
}

export function fileSize(bytes: number): string {
  return bytes < 999_000 ? `${Math.ceil(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
