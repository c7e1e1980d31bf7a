import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { projectRoot } from '../support/scratch';
import { anchorsOf, type Link, linksOf, pages, readFile } from './markdown';

const exists = (path: string): boolean => existsSync(join(projectRoot, path));

function relativeLinksOf(page: string): (Link & { target: string; anchor: string | undefined })[] {
  return linksOf(page)
    .filter(({ href }) => !/^[a-z]+:/.test(href))
    .map(({ code, href }) => {
      const [path = '', anchor] = href.split('#');
      return { code, href, target: path === '' ? page : join(dirname(page), path), anchor };
    });
}

/** For a path with a placeholder, such as `libs/<name>` or `test/upgrades/steps-*.ts`, this is the folder before it. */
function sourcePathsOf(page: string): string[] {
  const mentions = readFile(page).matchAll(/(?<![\w/.-])((?:apps|libs|scripts|test|\.ci)\/[\w./-]*)([*<{]?)/g);
  return [...mentions].map(([, path = '', placeholder]) => path.replace(placeholder ? /[^/]*$/ : /\.$/, ''));
}

describe.each(pages)('%s', (page) => {
  it('links only to files and headings that exist', () => {
    const broken = relativeLinksOf(page).filter(
      ({ target, anchor }) => !exists(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor)),
    );
    expect(broken.map(({ href }) => href)).toEqual([]);
  });

  it('links the name of a class or function to a file that contains it', () => {
    const misplaced = relativeLinksOf(page).filter(({ code, target }) => {
      if (code === undefined || !/\.tsx?$/.test(target) || !exists(target)) return false;
      const words = readFile(target).split(/\W+/);
      return !code.match(/\w+/g)?.every((word) => words.includes(word));
    });
    expect(misplaced.map(({ code, href }) => `${code} in ${href}`)).toEqual([]);
  });

  it('names only source paths that exist', () => {
    expect(sourcePathsOf(page).filter((path) => !exists(path))).toEqual([]);
  });
});

it('lists every page in the index', () => {
  const listed = relativeLinksOf('docs/README.md').map(({ target }) => target);
  expect(pages.filter((page) => basename(page) !== 'README.md' && !listed.includes(page))).toEqual([]);
});
