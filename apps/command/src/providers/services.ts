import { limits, parseUrl, type Provider, type ProviderView } from '@waypost/domain';
import type { OutboundRequest } from '@waypost/outbound';
import { z } from 'zod';

/** A provider returned no short link. The message never quotes the response, which might contain the token. */
export class ProviderFailure extends Error {}

interface Service {
  name: string;
  endpoint: string;
  request(url: string, token: string, provider: ProviderView): Pick<OutboundRequest, 'headers' | 'body'>;
  /** Extracts the short link from a successful response. */
  success: z.ZodType<string>;
  /** Extracts it from a 400 response that says that the URL has been shortened before. */
  duplicate?: z.ZodType<string>;
}

const form = (fields: Record<string, string>): ReturnType<Service['request']> => ({
  headers: { 'content-type': 'application/x-www-form-urlencoded' },
  body: new URLSearchParams(fields).toString(),
});

const yourlsResponse = z.object({ shorturl: z.string() });

const services: Record<Provider['type'], Service> = {
  dlvrit: {
    name: 'dlvr.it',
    endpoint: 'https://api.dlvr.it/1/shorten.json',
    request: (url, key) => form({ key, url }),
    success: z.tuple([z.object({ short: z.string() })], z.unknown()).transform(([first]) => first.short),
  },
  bitly: {
    name: 'Bitly',
    endpoint: 'https://api-ssl.bitly.com/v4/shorten',
    request: (url, token, { domain, groupGuid }) => ({
      headers: { 'content-type': 'application/json', authorization: `Bearer ${token}` },
      body: JSON.stringify({ long_url: url, domain: domain ?? undefined, group_guid: groupGuid ?? undefined }),
    }),
    success: z.object({ link: z.string() }).transform(({ link }) => link),
  },
  yourls: {
    name: 'the YOURLS server',
    endpoint: '',
    request: (url, signature) => form({ action: 'shorturl', format: 'json', url, signature }),
    success: yourlsResponse.transform(({ shorturl }) => shorturl),
    duplicate: yourlsResponse.extend({ code: z.literal('error:url') }).transform(({ shorturl }) => shorturl),
  },
};

export function requestFor(provider: ProviderView, token: string, url: string): OutboundRequest {
  const service = services[provider.type];
  const { headers, body } = service.request(url, token, provider);
  return {
    url: provider.endpoint ?? service.endpoint,
    method: 'POST',
    headers: { accept: 'application/json', ...headers },
    body,
  };
}

export function shortUrlIn(type: Provider['type'], status: number, body: Buffer): string {
  const { name, success, duplicate } = services[type];
  const succeeded = status === 200 || status === 201;
  const given = (succeeded ? success : status === 400 ? duplicate : undefined)?.safeParse(jsonIn(body)).data;
  const url = given === undefined ? undefined : parseUrl(given);
  if (url && /^https?:\/\/[\w.:[\]-]+\//.test(url.href) && url.href.length <= limits.providerText) return url.href;

  if (succeeded) throw new ProviderFailure(`the answer of ${name} holds no usable short link`);
  const hint = status === 429 ? ', a rate limit' : status === 401 || status === 403 ? '; check the token' : '';
  throw new ProviderFailure(`${name} answered with status ${status}${hint}`);
}

function jsonIn(body: Buffer): unknown {
  try {
    // Unlike toString, this drops the byte-order mark that a PHP file may leak.
    return JSON.parse(new TextDecoder().decode(body));
  } catch {
    return undefined;
  }
}
