import { findInstance } from './find-instance';

describe('finding the instance', () => {
  const nowhere = { WAYPOST_DATA_DIR: '/no/such/folder' };
  const urlFor = (WAYPOST_API_URL: string) => findInstance({ WAYPOST_API_URL, WAYPOST_API_KEY: 'key' }).url;

  it.each([
    ['https://api.test/', 'https://api.test'],
    ['https://api.test/v1/', 'https://api.test'],
    ['http://api.test:81/waypost', 'http://api.test:81/waypost'],
  ])('reads %s as %s', (given, url) => expect(urlFor(given)).toBe(url));

  it.each(['api.test:8081', 'ftp://api.test', 'https://me:secret@api.test', 'https://api.test/?a'])(
    'refuses %s',
    (given) => expect(() => urlFor(given)).toThrow('WAYPOST_API_URL must be'),
  );

  it("keeps the environment's admin key on this machine, whatever WAYPOST_HOST says", () => {
    const env = { ...nowhere, WAYPOST_ADMIN_KEY: 'admin', WAYPOST_HOST: 'far.test', WAYPOST_API_PORT: '9000' };
    expect(findInstance(env)).toEqual({ url: 'http://127.0.0.1:9000', key: 'admin' });
  });
});
