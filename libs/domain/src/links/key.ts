import { DomainError } from '../domain-error';
import { limits } from '../limits';
import { characterCount } from '../values';

// Matching pictographs too admits emoji typed without their variation selector, and emoji newer than this Node.
const pictograph = String.raw`\p{Extended_Pictographic}[\uFE0E\uFE0F\p{Emoji_Modifier}]?`;
const emoji = String.raw`${pictograph}(?:\u200D${pictograph})+|\p{RGI_Emoji}|${pictograph}`;
const keyCharacter = new RegExp(String.raw`(${emoji}|(?![\uFE0E\uFE0F])[\p{L}\p{M}\p{Nd}\p{Nl}\-_.~+@\/])|.`, 'gsv');

const nonAscii = /[\u0080-\uffff]/;

/**
 * Returns the form in which keys are compared: NFC, lower case, and without the variation selectors that apps add to
 * emoji or drop. Passing through upper case unifies spellings that share a capital form, such as ß and ss. Claims are
 * stored in this form, so it must never change.
 */
export function foldKey(key: string): string {
  if (!nonAscii.test(key)) return key.toLowerCase();
  return key
    .replace(/\uFE0E|\uFE0F/g, '')
    .normalize('NFD')
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replaceAll('ς', 'σ')
    .normalize('NFC');
}

/** Normalises a key but keeps its case. This distinguishes keys that have the same folded form. */
export function spellingOf(key: string): string {
  return nonAscii.test(key) ? key.replace(/\uFE0E|\uFE0F/g, '').normalize('NFC') : key;
}

/** The nearest usable key, or the empty string if there is none. */
export function repairKey(key: string): string {
  const shortened = Array.from(key.slice(0, 2 * limits.key))
    .slice(0, limits.key)
    .join('');
  return shortened
    .replace(keyCharacter, (_all, usable?: string) => usable ?? '_')
    .split('/')
    .filter((segment) => segment !== '')
    .map((segment) => (/^\.\.?$/.test(segment) ? segment.replaceAll('.', '_') : segment))
    .join('/')
    .replace(/^-\//, '_/');
}

export function checkKey(key: string, fallbackSuggestion: () => string): string {
  if (key.length <= limits.key && /^[\w-]+$/.test(key)) return key;
  const repaired = repairKey(key);
  if (repaired === key && key !== '') return key;
  const suggestion = repaired || fallbackSuggestion();
  throw new DomainError('invalid-key', `key: ${whyInvalid(key)}. Try "${suggestion}".`, { field: 'key', suggestion });
}

function whyInvalid(key: string): string {
  if (key === '') return 'must not be empty';
  if (characterCount(key) > limits.key) return `must be at most ${limits.key} characters long`;
  const unusable = [...key.matchAll(keyCharacter)].find((match) => match[1] === undefined);
  if (unusable) return `cannot hold ${JSON.stringify(unusable[0])}; use letters, digits, emoji and -_.~+@/`;
  if (key.startsWith('-/')) return 'cannot begin with "-/", which Waypost keeps for itself';
  return 'a "/" must stand between two segments, and no segment may be "." or ".."';
}

/** The key with a suffix, cut so that the result is still a usable key. */
export function keyWithSuffix(key: string, suffix: string): string {
  const stem = Array.from(key).slice(0, limits.key - suffix.length - 1);
  return repairKey(`${stem.join('')}-${suffix}`);
}
