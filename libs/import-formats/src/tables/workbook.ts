import { posix } from 'node:path';
import { limits } from '@waypost/domain';
import type { BatchSource } from '../batches';
import { importFormatLimits } from '../limits';
import type { TextSource } from '../text/text';
import { readXml, type XmlElement } from '../text/xml';
import { UnreadableFile } from '../unreadable-file';
import { Archive } from './archive';
import type { Row } from './row';
import { localName, readSheet, textOfRun, type Workbook } from './sheet';

export interface Sheet {
  name: string;
  hidden: boolean;
  rows: BatchSource<Row>;
}

/** The sheets of an xlsx file. Their rows are streamed, but the shared strings are held in memory. */
export async function sheetsOf(bytes: Buffer): Promise<Sheet[]> {
  const archive = await Archive.open(bytes);
  const elementsOf = (part: string, ...names: string[]): Promise<XmlElement[]> =>
    collect(archive.text(part, importFormatLimits.workbookMetadataBytes), (element) =>
      names.includes(localName(element)) ? element : undefined,
    );

  const main = await elementsOf('xl/workbook.xml', 'sheet', 'workbookPr');
  const sheets = main.filter((element) => localName(element) === 'sheet');
  if (sheets.length === 0) {
    const detail = 'This zip file is no xlsx workbook. Unpack it, or save it as xlsx or CSV.';
    throw new UnreadableFile('unknown-format', detail);
  }
  const relations = (await elementsOf('xl/_rels/workbook.xml.rels', 'Relationship')).map(({ attributes }) => ({
    id: attributes.Id,
    type: attributes.Type ?? '',
    part: posix.resolve('/xl', attributes.Target ?? '').slice(1),
  }));
  const partOfType = (type: string): string => relations.find((one) => one.type.endsWith(type))?.part ?? '';
  const parts = new Map(relations.map(({ id, part }) => [id, part]));

  const workbook: Workbook = {
    texts: await sharedTexts(archive.text(partOfType('/sharedStrings'), limits.importSharedTextBytes)),
    formats: numberFormats(await elementsOf(partOfType('/styles'), 'numFmt', 'xf')),
    from1904: main.some(({ attributes }) => ['1', 'true'].includes(attributes.date1904 ?? '')),
  };
  const partOf = ({ attributes }: XmlElement): string =>
    parts.get(Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1])?.toLowerCase() ?? '';
  // Sheets are deduplicated by part, so that a part with many names is not unpacked many times.
  return [...new Map(sheets.map((sheet) => [partOf(sheet), sheet.attributes]))].map(([part, { name = '', state }]) => ({
    name,
    hidden: (state ?? 'visible') !== 'visible',
    rows: () => {
      const text = archive.text(part);
      if (!text) throw new UnreadableFile('malformed-file', 'The workbook is damaged: one of its sheets is missing.');
      return readSheet(text, workbook);
    },
  }));
}

async function collect<Item>(
  text: TextSource | undefined,
  close: (element: XmlElement) => Item | undefined,
): Promise<Item[]> {
  const all: Item[] = [];
  if (text) for await (const items of readXml(text, close)) all.push(...items);
  return all;
}

function sharedTexts(part: TextSource | undefined): Promise<string[]> {
  let runs: string[] = [];
  return collect(part, (element) => {
    if (localName(element) !== 'si') {
      const run = textOfRun(element);
      if (run !== '') runs.push(run);
      return undefined;
    }
    const text = runs.join('');
    runs = [];
    return text;
  });
}

/** The format of each cell style. Of the built-in ones, which are known by number, only dates matter. */
function numberFormats(elements: XmlElement[]): string[] {
  const custom = new Map(
    elements.flatMap(({ attributes: { numFmtId, formatCode } }) => (formatCode ? [[numFmtId, formatCode]] : [])),
  );
  return elements
    .filter(({ parent }) => parent && localName(parent) === 'cellXfs')
    .map(({ attributes: { numFmtId = '' } }) => {
      const code = custom.get(numFmtId) ?? (/^(?:1[4-7]|22|2[7-9]|3[016]|5[0-8])$/.test(numFmtId) ? 'y' : '');
      return code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|\\./g, '');
    });
}
