import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/scratch';

const loader = jest.requireActual('../../apps/fast-spreads.cjs');
const rewrite = (code: string) => loader.call({ resourcePath: 'some.ts' }, code);

it.each([
  ['x = { ...a, b }', 'x = {...null, ...a, b }'],
  ['x = { ...{ ...a, ...b }, c }', 'x = {...null, ...{...null, ...a, ...b }, c }'],
  ['x = { // why\n ...a, b }', 'x = {...null, // why\n ...a, b }'],
  ['x = "é😀" + f<T>({ /** why */ ...a, b })', 'x = "é😀" + f<T>({...null, /** why */ ...a, b })'],
])('puts an empty spread first in %j', (code, expected) => expect(rewrite(code)).toBe(expected));

it.each(['x = { ...a }', 'x = { b, ...a }', 'const { ...rest } = a', '({ ...rest } = a)', 'x = "{ ...a, b }"'])(
  'leaves %j alone',
  (code) => expect(rewrite(code)).toBe(code),
);

it('is part of the build', () => {
  expect(readFileSync(join(projectRoot, 'dist/apps/command/bundle.cjs'), 'utf8')).toMatch(/\{\s*\.\.\.null,/);
});
