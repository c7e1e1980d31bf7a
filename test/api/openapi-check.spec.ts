import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { OpenApiValidator } from '../support/openapi-validator';
import { projectRoot } from '../support/scratch';

const validator = new OpenApiValidator();
const tag = { name: 'spring', links: 1 };
const problem = { title: 'Not Found', status: 404, code: 'not-found', detail: 'There is no such tag.' };
const envelope = { id: '1', stream: 'link-1', version: 2, at: '2030-01-01T00:00:00Z', actor: 'Ada', actorId: 'ada' };
const event = { ...envelope, type: 'LinkTrashed', data: {} };
const problemType = 'application/problem+json';

function violationIn(request: string, status: number, json: unknown, type = 'application/json; charset=utf-8') {
  const [method, url] = request.split(' ');
  const text = json === undefined ? '' : JSON.stringify(json);
  const answer = { status, headers: { 'content-type': type }, body: Buffer.from(text), text, json };
  return validator.violationIn(method!, url!, answer);
}

it.each<Parameters<typeof violationIn>>([
  ['GET /v1/tags/?limit=1', 200, { items: [tag], next: null }],
  ['GET /v1/events', 200, { items: [event], next: null }],
  ['PATCH /v1/tags/spring', 202, tag],
  ['DELETE /v1/tags/spring', 204, undefined],
  ['DELETE /v1/tags/spring', 404, problem, problemType],
  ['GET /v1/nothing', 404, problem, problemType],
  ['GET /v1/links/1/qr', 200, 'picture', 'image/png'],
])('accepts what the document describes: %s, %i', (...answer) => {
  expect(violationIn(...answer)).toBeUndefined();
});

it.each<[string, ...Parameters<typeof violationIn>]>([
  ['additional properties (secret)', 'GET /v1/tags', 200, { items: [{ ...tag, secret: 1 }], next: null }],
  ["required property 'next'", 'GET /v1/tags', 200, { items: [] }],
  ['body/next must be string', 'GET /v1/tags', 200, { items: [], next: 1 }],
  ['body/name must be string', 'PATCH /v1/tags/spring', 200, { ...tag, name: null }],
  ['body/items/0/data must NOT have', 'GET /v1/events', 200, { items: [{ ...event, data: { more: 1 } }], next: null }],
  ['status is not declared', 'PATCH /v1/tags/spring', 201, tag],
  ['no body is declared', 'DELETE /v1/tags/spring', 202, tag],
  ['operation is not declared', 'GET /v1/nothing', 200, tag],
  ['image/gif is not declared', 'GET /v1/links/1/qr', 200, 'picture', 'image/gif'],
  ['application/json is not declared', 'GET /v1/tags', 404, problem],
  ['body/code must be equal to one of', 'GET /v1/tags', 404, { ...problem, code: 'lost' }, problemType],
  ['the problem says 404', 'GET /v1/tags', 409, problem, problemType],
])('finds "%s"', (violation, ...answer) => {
  expect(violationIn(...answer)).toContain(violation);
});

it('fails a test that receives an undescribed answer, even if the test catches every error', () => {
  const jest = [join(projectRoot, 'node_modules/jest/bin/jest.js'), '--config', 'test/jest.config.js', '--json'];
  const { stdout } = spawnSync(process.execPath, [...jest, '--testMatch', '**/test/api/undescribed-answer.ts'], {
    cwd: projectRoot,
    encoding: 'utf8',
  });
  expect(JSON.parse(stdout).testResults[0].assertionResults).toMatchObject([
    { status: 'failed', failureMessages: [expect.stringMatching(/200 to GET \/v1\/setup: .*\(surprise\)/)] },
    { status: 'passed' },
  ]);
});
