import { type Captures, decodeLoosely, type PageRoute } from '@waypost/routing';
import { pageLimits } from './limits';
import type { Page } from './page';

/** Matches a URL whose scheme and host are already fixed, so that a capture in the rest cannot change them. */
const addressWithFixedHost = /( (?:href|src)="(?:[a-z]+:\/\/[^/?#%"]+[/?#]|\/(?![/%])|[?#]|mailto:))([^"]*)(?=")/gi;

/** Captures are inserted after the Markdown is rendered, so a visitor can inject neither Markdown nor HTML. */
export function virtualPage({ title, html }: PageRoute, captures: Captures): Page {
  let filled = 0;
  const filler = (encode: (value: string) => string) => (placeholder: string, name: string) => {
    const value = captures.get(name);
    if (value === undefined || filled++ >= pageLimits.placeholders) return placeholder;
    return escapeHtml(encode(decodeLoosely(value).slice(0, pageLimits.capture).toWellFormed()));
  };
  const fillText = (text: string): string => text.replace(/\{\{ ?([\w-]+) ?\}\}/g, filler(String));
  // In an address, Markdown has percent-encoded the braces.
  const fillAddress = (_all: string, start: string, rest: string): string =>
    start + rest.replace(/%7B%7B([\w-]+)%7D%7D/g, filler(encodeURIComponent));
  return {
    kind: 'html',
    status: 200,
    title: fillText(escapeHtml(title)),
    content: fillText(html.replace(addressWithFixedHost, fillAddress)),
    authored: true,
  };
}

const entities: Partial<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => entities[character] ?? character);
}
