import { limits } from '@waypost/domain';
import type { Line } from '../text/text';

export interface Directive {
  line: number;
  /** In lower case. */
  name: string;
  words: string[];
  text: string;
}

/** Joins continued lines, and splits each into words. */
export function directivesOf(lines: Line[]): Directive[] {
  const joined: { line: number; parts: string[] }[] = [];
  let continues = false;
  for (const { line, text } of lines) {
    if (!continues) joined.push({ line, parts: [] });
    continues = text.endsWith('\\');
    joined.at(-1)?.parts.push(continues ? text.slice(0, -1) : text);
  }
  return joined.map(({ line, parts }) => {
    const text = parts.join(' ');
    const found = text.slice(0, 2 * limits.url).matchAll(/"((?:\\.|[^"\\])*)"|'([^'\s]*)'(?!\S)|(#.*)|((?:\\.|\S)+)/g);
    const [name = '', ...words] = [...found].flatMap(
      ([, double, single, , bare]) => double?.replaceAll('\\"', '"') ?? single ?? bare ?? [],
    );
    return { line, name: name.toLowerCase(), words, text };
  });
}
