import type { TextSource } from '../text/text';
import { readXml, type XmlElement } from '../text/xml';
import { checkCellCount, checkLength } from '../unreadable-file';
import { isBlank, type Row } from './row';
import { serialToText } from './serial-date';

export interface Workbook {
  texts: string[];
  /** The number format of each cell style, without its literal text. */
  formats: string[];
  from1904: boolean;
}

export function localName({ name }: XmlElement): string {
  return name.slice(name.indexOf(':') + 1);
}

/** What an element adds to a cell's text. A phonetic guide (furigana) adds nothing. */
export function textOfRun(element: XmlElement): string {
  if (localName(element) !== 't' || (element.parent && localName(element.parent) === 'rPh')) return '';
  return element.text.replace(/_x([\da-f]{4})_/gi, (_all, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** The rows that are not blank, with every cell as text. A row's line is its number in the sheet. */
export function readSheet(text: TextSource, workbook: Workbook): AsyncIterable<Row[]> {
  let cells: string[] = [];
  let [value, line, column, length] = ['', 0, -1, 0];
  return readXml(text, (element): Row | undefined => {
    const name = localName(element);
    if (name === 'row') {
      const stated = element.attributes.r ?? '';
      line = /^[1-9]\d{0,7}$/.test(stated) ? Number(stated) : line + 1;
      const row = { line, cells };
      [cells, column, length] = [[], -1, 0];
      return isBlank(row.cells) ? undefined : row;
    }
    if (name === 'c') {
      column = columnOf(element.attributes.r) ?? column + 1;
      if (value !== '') {
        checkCellCount(column + 1, line + 1);
        while (cells.length < column) cells.push('');
        length += (cells[column] = displayedText(value, element.attributes, workbook)).length;
      }
      value = '';
    } else value += name === 'v' ? element.text : textOfRun(element);
    checkLength('A row', length + value.length, line + 1);
    return undefined;
  });
}

function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0];
  return letters ? Array.from(letters).reduce((sum, one) => sum * 26 + one.charCodeAt(0) - 64, 0) - 1 : undefined;
}

function displayedText(value: string, { t: type = 'n', s: style }: Record<string, string>, workbook: Workbook): string {
  if (type === 's') return workbook.texts[Number(value)] ?? '';
  if (type === 'b') return value === '1' ? 'true' : 'false';
  const number = Number(value);
  if (type !== 'n' || !Number.isFinite(number)) return value;
  const format = workbook.formats[Number(style ?? 0)] ?? '';
  if (/[dy]/i.test(format)) return serialToText(number + (workbook.from1904 ? 1462 : 0)) ?? value;
  const digits = /^\d+$/.test(value) ? value : String(number);
  // The key 007 may be the number 7, shown with three digits.
  return /^0+$/.test(format) ? digits.padStart(format.length, '0') : digits;
}
