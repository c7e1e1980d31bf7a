import type { Settings } from '@waypost/settings';

/** Whether a URL names the redirect app's own socket. The redirect app detects other ways back, such as through DNS. */
export function isOwnAddress(url: URL, settings: Settings): boolean {
  const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
  const hosts = ['localhost', '127.0.0.1', '0.0.0.0', '[::1]', '[::]', settings.WAYPOST_HOST];
  return port === settings.WAYPOST_PORT && hosts.includes(url.hostname);
}
