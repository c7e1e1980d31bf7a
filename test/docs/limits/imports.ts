import { requestLimits } from '../../../apps/command/src/base/limits';
import { importLimits } from '../../../apps/command/src/imports/limits';
import { limits } from '../../../libs/domain/src/limits';
import { importFormatLimits } from '../../../libs/import-formats/src/limits';
import { characters, count, duration, type Section, size } from './format';

const fails = 'The import fails';

export const imports = (): Section => ({
  heading: 'Imports',
  rows: [
    ['An uploaded file', size(limits.importBytes), '413'],
    ['Time for an upload', duration((importLimits.uploadExtensions + 1) * requestLimits.timeoutMs), '400'],
    ['A pause in an upload', duration(requestLimits.timeoutMs), '400'],
    ['Imports that have not finished', count(limits.importsWaiting), '429'],
    ['Rows in a file of links', count(limits.importRows), fails],
    ['Rows in a file of rules', count(limits.rules), fails],
    ["A link's imported click total", count(limits.carriedClicks), 'The row is refused'],
    ['Case variants of one key in a file', count(limits.caseVariants), 'They conflict, as they do outside an import'],
    ['Rows in one transaction', count(importLimits.batchRecords), 'The next transaction begins'],
    ['Text in one transaction', characters(importLimits.batchCharacters), 'The next transaction begins'],
    ['Restarts of an import that make no progress', count(importLimits.runsWithoutProgress), fails],
    ['Problems stored for an import', count(limits.importProblems), 'Later ones are only counted'],
    ['Problems in the report itself', count(limits.importProblemsInline), 'Page through the list of problems'],
    ["A problem's text", characters(importLimits.problemDetailCharacters), 'It is truncated'],
    ['Links or rules in `preview`', count(limits.importPreview), 'Later ones are not shown'],
    ['Time that a report is kept', `${count(limits.importDays)} days`, 'It is deleted'],
  ],
});

export const importedFiles = (): Section => ({
  heading: 'Imported files',
  introduction: `The length of a row or an item includes its markup. In a row of SQL, each token adds ${characters(importFormatLimits.sqlTokenCharacters)}.`,
  rows: [
    ['A file of rules', size(limits.importRuleFileBytes), fails],
    ['Entries in a file of rules', count(limits.importRuleLines), fails],
    ['An xlsx workbook', size(limits.importWorkbookBytes), fails],
    ['Parts of a workbook', count(limits.importZipParts), fails],
    ['A workbook, unpacked', size(limits.importUnpackedBytes), fails],
    ["A workbook's shared strings, unpacked", size(limits.importSharedTextBytes), fails],
    ["A workbook's styles, unpacked", size(importFormatLimits.workbookMetadataBytes), fails],
    [
      `Compression ratio of a part that unpacks to more than ${size(importFormatLimits.zipRatioExemptBytes)}`,
      count(limits.importZipRatio),
      fails,
    ],
    ['A row, line, JSON item, SQL value, XML tag or XML text', characters(limits.importRow), fails],
    ['Cells in a row', count(limits.importColumns), fails],
    ['Nesting of JSON or XML', `${count(limits.importDepth)} levels`, fails],
    ['Entities that an XML file declares', 'None', fails],
    ["Non-blank rows searched for a table's header", count(importFormatLimits.headRows), 'A later header is not found'],
    [
      "Text searched for a table's header",
      characters(importFormatLimits.headCharacters),
      'A later header is not found',
    ],
  ],
});
