import { type Captures, decodeLoosely, type PageRoute } from '@waypost/routing';
import type { Page } from './page';

/** A page could otherwise multiply a long path by its number of placeholders. */
const longestCapture = 1000;

/** Captures go in after the Markdown has become HTML, so a visitor can write neither. */
export function virtualPage({ title, html }: PageRoute, captures: Captures): Page {
  const fill = (text: string): string =>
    text.replace(/\{\{ ?([\w-]+) ?\}\}/g, (placeholder, name: string) => {
      const value = captures.get(name);
      return value === undefined ? placeholder : escapeHtml(decodeLoosely(value).slice(0, longestCapture));
    });
  return { kind: 'html', status: 200, title: fill(escapeHtml(title)), content: fill(html), authored: true };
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
