import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { projectRoot } from '../support/scratch';

type Token = ReturnType<InstanceType<typeof MarkdownIt>['parse']>[number];

export interface Link {
  /** The text of the link, if it is set as code. */
  code: string | undefined;
  href: string;
}

export interface Example {
  commands: string;
  /** The output that the page shows, if it shows any. */
  output: string | undefined;
}

/** The README and every page of the manual, relative to the project's root. */
export const pages = [
  'README.md',
  ...readdirSync(join(projectRoot, 'docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
];

export function readFile(path: string): string {
  return readFileSync(join(projectRoot, path), 'utf8');
}

export function linksOf(page: string): Link[] {
  const tokens = parse(page).flatMap((block) => block.children ?? []);
  return tokens.flatMap((token, index) => {
    const href = token.attrGet('href') ?? token.attrGet('src');
    const text = tokens[index + 1];
    const code = text?.type === 'code_inline' ? text.content : undefined;
    return href === null ? [] : [{ code, href: decodeURI(String(href)) }];
  });
}

/** The anchors that GitHub derives from a page's headings. */
export function anchorsOf(page: string): string[] {
  const tokens = parse(page);
  return tokens
    .filter((_, index) => tokens[index - 1]?.type === 'heading_open')
    .map(({ children }) => (children ?? []).map(({ content }) => content).join(''))
    .map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-'),
    );
}

/** Each `sh` block of a page, with the `text` block that follows it. */
export function examplesOf(page: string): Example[] {
  const blocks = parse(page).filter(({ type }) => type === 'fence');
  return blocks.flatMap(({ info, content }, index) => {
    const next = blocks[index + 1];
    return info === 'sh' ? [{ commands: content, output: next?.info === 'text' ? next.content : undefined }] : [];
  });
}

function parse(page: string): Token[] {
  return new MarkdownIt().parse(readFile(page), {});
}
