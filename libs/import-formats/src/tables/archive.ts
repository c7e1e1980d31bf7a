import { limits } from '@waypost/domain';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { importFormatLimits } from '../limits';
import { quote } from '../problems';
import { decode, type TextSource } from '../text/text';
import { checkSize, UnreadableFile } from '../unreadable-file';

/** The parts of a zip file. Their declared sizes are checked first, and yauzl fails a part that exceeds its declared size. */
export class Archive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  static async open(bytes: Buffer): Promise<Archive> {
    try {
      const zip = await fromBufferPromise(bytes);
      if (zip.entryCount > limits.importZipParts) {
        throw new UnreadableFile('too-large', `A workbook may have at most ${limits.importZipParts} parts.`);
      }
      const entries = new Map<string, Entry>();
      for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
      const unpacked = [...entries.values()].reduce((sum, entry) => sum + entry.uncompressedSize, 0);
      checkSize('Unpacked, a workbook', unpacked, limits.importUnpackedBytes);
      return new Archive(zip, entries);
    } catch (error) {
      throw damaged(error);
    }
  }

  text(name: string, maxBytes = Infinity): TextSource | undefined {
    const { zip } = this;
    const entry = this.entries.get(name.toLowerCase());
    if (!entry) return undefined;
    checkSize(`Unpacked, the workbook's part ${quote(name)}`, entry.uncompressedSize, maxBytes);
    const maxRatio = limits.importZipRatio;
    if (entry.uncompressedSize > Math.max(importFormatLimits.zipRatioExemptBytes, entry.compressedSize * maxRatio)) {
      throw new UnreadableFile('too-large', `A workbook may unpack to at most ${maxRatio} times its size.`);
    }
    const read = async function* (): AsyncGenerator<Uint8Array> {
      try {
        yield* (await zip.openReadStreamPromise(entry)) as AsyncIterable<Uint8Array>;
      } catch (error) {
        throw damaged(error);
      }
    };
    return decode({ read }, 'utf-8');
  }
}

function damaged(error: unknown): UnreadableFile {
  if (error instanceof UnreadableFile) return error;
  return new UnreadableFile('malformed-file', `The workbook is damaged or cut short: ${quote(String(error))}`);
}
