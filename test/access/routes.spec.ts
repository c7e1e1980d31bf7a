import { eventually } from '../support/eventually';
import type { Platform } from '../support/platform';
import { sharePlatform } from '../support/shared-platform';
import { addKey, addSession, fromPage } from './callers';
import { routeTable, staticRoutes } from './route-table';

const roles = ['viewer', 'author', 'editor', 'admin'];
const rows = Object.entries(routeTable);

let platform: Platform;
const callers: { label: string; role?: string; headers: Record<string, string> }[] = [
  { label: 'no key', headers: {} },
  { label: 'unknown key', headers: { authorization: 'Bearer waypost_unknown' } },
];

sharePlatform((started) => (platform = started), { WAYPOST_LOG_LEVEL: 'debug' });
beforeAll(async () => {
  for (const role of roles) {
    const [key, { page }] = await Promise.all([addKey(platform.client, role), addSession(platform.client, role)]);
    callers.push({ label: `${role} key`, role, headers: { authorization: `Bearer ${key.secret}` } });
    callers.push({ label: `${role} session`, role, headers: { cookie: page.cookie! } });
  }
});

/** Sends no body and ids that name nothing, so that a row of the table needs no example. */
async function accessTo(route: string, headers: Record<string, string>) {
  const [method, path] = route.replace(/\{\w+\}/g, 'nothing').split(' ') as [string, string];
  // A cursor that is not valid keeps the live stream from starting.
  const query = path === '/v1/clicks/stream' ? '?after=nothing' : '';
  const { status } = await platform.client.api(method, path + query, undefined, {
    authorization: undefined,
    ...headers,
  });
  return status === 401 || status === 403 || status >= 500 ? status : 'let in';
}

it('declares for every route the role that the table expects', async () => {
  const { paths } = await platform.client.get('/openapi.json');
  const declared = Object.entries<any>(paths).flatMap(([path, item]) =>
    Object.entries<any>(item).map(([method, operation]) => [
      `${method.toUpperCase()} ${path}`,
      operation['x-role'] ?? 'no permission declared',
    ]),
  );
  expect(Object.fromEntries(declared)).toEqual(routeTable);
});

it('serves no route that the table does not list', async () => {
  await eventually(() => {
    // The router logs every route, including those that the OpenAPI document leaves out. HEAD counts as GET.
    const served = platform
      .logs('command')
      .split('\n')
      .filter((line) => line.includes('"context":"Routes"'))
      .map((line) => (JSON.parse(line).msg as string).replace(/^HEAD/, 'GET').replace(/:(\w+)/g, '{$1}'));
    expect([...new Set(served)].sort()).toEqual([...Object.keys(routeTable), ...staticRoutes].sort());
  });
});

it.each(rows)('%s lets in %s and above, and nobody else', async (route, minimum) => {
  const [expected, got]: [Record<string, unknown>, Record<string, unknown>] = [{}, {}];
  for (const { label, role, headers } of callers) {
    if (route === 'DELETE /v1/session' && headers.cookie) continue; // the other rows need these sessions
    if (minimum === 'anyone') expected[label] = 'let in';
    else if (role === undefined) expected[label] = 401;
    else expected[label] = roles.indexOf(role) >= roles.indexOf(minimum) ? 'let in' : 403;
    got[label] = await accessTo(route, { ...headers, ...fromPage });
  }
  expect(got).toEqual(expected);
});

it('guards HEAD as it guards GET', async () => {
  for (const [route] of rows.filter(([route, minimum]) => route.startsWith('GET') && minimum !== 'anyone')) {
    expect([route, await accessTo(route.replace('GET', 'HEAD'), {})]).toEqual([route, 401]);
  }
});

it("refuses every change that another site's page could make with a cookie", async () => {
  const { headers } = callers.find(({ label }) => label === 'admin session')!;
  for (const [route] of rows.filter(([route, minimum]) => !route.startsWith('GET') && minimum !== 'anyone')) {
    expect([route, await accessTo(route, headers)]).toEqual([route, 403]);
  }
});
