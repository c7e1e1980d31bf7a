import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { quote } from '../problems';
import { UnreadableFile } from '../unreadable-file';

/** The non-ASCII letters of the languages that use Windows-1252. A real word takes its letters from only one of the sets. */
const alphabets = ['àâäæçéèêëîïôöœùûüÿß', 'áéíóúüñºª', 'áàâãçéêíóôõúºª', 'àèéìíïòóùúç', 'åäöæøé', 'áðéíóúýþæö', 'µ'];
const symbolInWord = /\p{L}[^\p{L}\0-\x7f\xa0\xad’‘´–—…·•®™©°×]+\p{L}|[¹³¾¼±]\p{L}|\p{L}[¹¿¥¤]|[\x80-\x9f\uFFFD]/u;
const western = /^(?:ISO-8859-1|windows-1252)$/;

/**
 * Returns Windows-1252 if the text makes sense in it. A few titles are not enough to tell other code pages apart, so the
 * error only suggests the likeliest one.
 */
export function codePageOf(sample: Buffer, line: number): string {
  const words = iconv
    .decode(sample, 'windows-1252')
    .split(/[ -@]/)
    .filter((word) => /[^\0-\x7f]/.test(word));
  const odd = words.filter((word) => !isWestern(word));
  const guesses = analyse(sample).filter(({ name }) => iconv.encodingExists(name) && !/^(?:UTF|ASCII)/.test(name));
  const other = guesses.find(({ name }) => !western.test(name));
  const lead = (other?.confidence ?? 0) - (guesses.find(({ name }) => western.test(name))?.confidence ?? 0);
  if (odd.length <= words.length / 10 && (words.length < 10 || lead < 15)) return 'windows-1252';

  throw new UnreadableFile(
    'ambiguous-encoding',
    `The file is not UTF-8, and does not seem to be Windows-1252, which gives ${quote(odd[0] ?? words[0] ?? '')}. ` +
      `Save it as UTF-8, or set encoding to its code page${other ? `, which may be ${other.name.toLowerCase()}` : ''}.`,
    line,
  );
}

function isWestern(word: string): boolean {
  if (symbolInWord.test(word) || /[^\0-\x7f\xa0‘’“”„«»…]{4}|^[À-ÿ]{3}$/.test(word)) return false;
  const letters = word.toLowerCase().match(/(?![a-z])\p{L}/gu) ?? [];
  return alphabets.some((alphabet) => letters.every((letter) => alphabet.includes(letter)));
}
