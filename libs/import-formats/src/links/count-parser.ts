import type { ImportOptions } from '../options';
import { quote } from '../problems';
import { UnreadableFile } from '../unreadable-file';

const plain = /^\d{1,15}$/;
const grouped = /^([1-9]\d{0,2}([., '’])(?:\d{2,3}\2)*\d{3})(?:(?!\2)[.,]0+)?$/;
const decimal = /^\d+(?:([.,])\d+)?(?:e[+-]?\d+)?$/i;

/**
 * Reads the counts of one file. They are whole numbers, so 1.234 and 1,234 are both over a thousand. Only a count like
 * 1.000 is ambiguous, and the file's other counts decide it. Call `observe` for every count, then `resolveFormat`.
 */
export class CountParser {
  private decimalMark: string | undefined;
  private ambiguous: { text: string; line: number } | undefined;
  private sawWholeNumber = false;

  constructor({ decimalMark }: ImportOptions) {
    this.decimalMark = decimalMark && { point: '.', comma: ',' }[decimalMark];
  }

  observe(written: string | undefined, line: number): void {
    if (!written || this.decimalMark) return;
    const text = normalise(written);
    if (/^[1-9]\d{0,2}\.000$/.test(text)) this.ambiguous ??= { text, line };
    else if (plain.test(text) || grouped.test(text)) this.sawWholeNumber = true;
    else this.decimalMark = /^\d+([.,])000$/.exec(text)?.[1];
  }

  resolveFormat(): void {
    if (!this.ambiguous || this.decimalMark || this.sawWholeNumber) return;
    const detail = `The count ${quote(this.ambiguous.text)} may be in thousands or have decimals, and no other count tells.`;
    const fix = 'Set decimalMark to comma for thousands, or to point for decimals.';
    throw new UnreadableFile('ambiguous-number', `${detail} ${fix}`, this.ambiguous.line);
  }

  read(written: string): number | undefined {
    const text = normalise(written);
    const groups = grouped.exec(text);
    let count = NaN;
    if (groups?.[1] && groups[2] !== this.decimalMark) count = Number(groups[1].replace(/\D/g, ''));
    else if (decimal.test(text)) count = Number(text.replace(',', '.'));
    return Number.isSafeInteger(count) ? count : undefined;
  }
}

function normalise(text: string): string {
  return plain.test(text) ? text : text.slice(0, 100).normalize('NFKC').trim();
}
