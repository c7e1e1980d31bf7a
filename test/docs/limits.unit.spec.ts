import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { projectRoot } from '../support/scratch';
import { duration, size } from './limits/format';
import { limitsPage } from './limits/page';
import { readFile } from './markdown';

/** The members of limits objects that no user meets, and that the page therefore leaves out. */
const internal = ['httpLimits.checkMs', 'jobLimits.scheduledStalledCheckMs'];

const limitsFiles = ['apps', 'libs']
  .flatMap((top) => readdirSync(join(projectRoot, top), { withFileTypes: true }))
  .filter((project) => project.isDirectory())
  .flatMap((project) =>
    readdirSync(join(project.parentPath, project.name, 'src'), { recursive: true, withFileTypes: true }),
  )
  .map((file) => join(file.parentPath, file.name))
  .filter((path) => basename(path) === 'limits.ts');

/** Changes each number of an object in turn, and returns the names of those whose change the page does not show. */
function missingFromPage(name: string, members: unknown, page: string): string[] {
  if (typeof members !== 'object' || members === null) return [];
  return Object.entries(members).flatMap(([key, value]) => {
    if (typeof value !== 'number') return missingFromPage(`${name}.${key}`, value, page);
    Object.assign(members, { [key]: value * 2 + 1 });
    const isShown = limitsPage() !== page;
    Object.assign(members, { [key]: value });
    return isShown ? [] : [`${name}.${key}`];
  });
}

it('docs/limits.md is up to date (if not, run `npm run limits`)', () => {
  expect(readFile('docs/limits.md')).toBe(limitsPage());
});

it('shows every member of every limits object, except the internal ones', () => {
  const objects = limitsFiles.flatMap((path) => Object.entries(jest.requireActual<object>(path)));
  const missing = objects.flatMap(([name, members]) => missingFromPage(name, members, limitsPage()));
  expect(missing.sort()).toEqual(internal);
});

it('writes sizes and durations without rounding', () => {
  expect([512, 1536, 2 ** 20 + 1024, 2 ** 30].map(size)).toEqual(['512 bytes', '1,536 bytes', '1,025 KiB', '1 GiB']);
  expect([2500, 75_000, 120_000, 86_400_000, 604_800_000].map(duration)).toEqual([
    '2.5 s',
    '75 s',
    '2 min',
    '24 h',
    '7 days',
  ]);
});
