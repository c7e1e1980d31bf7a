import { DomainError } from '@waypost/domain';
import { problemFor } from '../base/http/problem.filter';
import { yourlsLimits } from './limits';

/** The parameters of a request. */
export type Fields = Partial<Record<string, string>>;

export interface Tree {
  [name: string]: Tree | string | number | boolean | null | undefined;
}

export interface Result {
  status: number;
  body: Tree;
  /** What the plain-text format shows. */
  simple: string;
}

export function errorResult(status: number, message: string, more: Tree = {}): Result {
  return { status, body: { message, errorCode: String(status), ...more }, simple: message };
}

/** YOURLS has no 409 or 422, and its clients expect 400 for both. */
export function failure(error: unknown, requestId?: string): Result {
  const { status, detail } = problemFor(error, requestId);
  return errorResult(status === 409 || status === 422 ? 400 : status, detail);
}

const callbackName = /^[a-z_$][\w$]*(?:\.[a-z_$][\w$]*|\[\d+\])*$/i;

function callbackOf({ callback, jsonp }: Fields): string | undefined {
  const name = callback ?? jsonp ?? '';
  return name.length <= yourlsLimits.maxCallbackLength && callbackName.test(name) ? name : undefined;
}

export function checkCallback(fields: Fields): void {
  if (fields.format !== 'jsonp' || callbackOf(fields) !== undefined) return;
  throw DomainError.invalid('callback', 'must be the name of a function, such as show or app.show');
}

/** Formats other than xml, json and jsonp are plain text. A popular WordPress plugin relies on that for `JSON`. */
export function serialize({ body, simple }: Result, fields: Fields): { type: string; text: string } {
  const { format = 'xml' } = fields;
  const callback = callbackOf(fields);
  const tree = callback === undefined ? body : { ...body, callback };
  if (format === 'xml') {
    return { type: 'application/xml', text: `<?xml version="1.0" encoding="UTF-8"?>\n<root>${xmlOf(tree)}</root>\n` };
  }
  if (format !== 'json' && format !== 'jsonp') return { type: 'text/plain', text: simple };
  if (format === 'json' || callback === undefined) return { type: 'application/json', text: JSON.stringify(tree) };
  return { type: 'application/javascript', text: `${callback}(${JSON.stringify(tree)})` };
}

function xmlOf(tree: Tree): string {
  const elements = Object.entries(tree).map(([name, value]) => {
    if (value === undefined) return '';
    if (value === null || value === false) return `<${name}></${name}>`;
    return `<${name}>${typeof value === 'object' ? xmlOf(value) : xmlText(String(value))}</${name}>`;
  });
  return elements.join('');
}

const entities: Partial<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };

/** XML cannot hold most control characters, even as references. */
function xmlText(text: string): string {
  return text.replace(/[&<>\uFFFE\uFFFF]|(?![\t\n])\p{Cc}/gu, (character) => entities[character] ?? '\uFFFD');
}
