import { DomainError, limits, type PageContent } from '@waypost/domain';
import type { PageRoute } from '@waypost/routing';
import MarkdownIt from 'markdown-it';

// Raw HTML is escaped, and links to javascript: and similar schemes are not rendered.
const markdown = new MarkdownIt({ html: false });

type Token = ReturnType<typeof markdown.parse>[number];

/** Never throws, because one page must not stall the routes. Markdown that renders too large is shown as plain text. */
export function pageRoute(page: PageContent): PageRoute {
  return { title: page.title, html: render(page.markdown) ?? `<pre>${markdown.utils.escapeHtml(page.markdown)}</pre>` };
}

export function checkMarkdown(text: string): void {
  if (render(text) === undefined)
    throw DomainError.invalid('markdown', `must make at most ${limits.pageHtml} characters of HTML`);
}

function render(text: string): string | undefined {
  // Measure before rendering: a reference link repeats its whole URL at each use, which can add up to gigabytes.
  const tokens = markdown.parse(text, {});
  if (attributeSize(tokens) > limits.pageHtml) return undefined;
  const html = markdown.renderer.render(tokens, markdown.options, {});
  return html.length <= limits.pageHtml ? html : undefined;
}

function attributeSize(tokens: Token[]): number {
  const own = ({ attrs }: Token): number => (attrs ?? []).reduce((sum, [, value]) => sum + String(value).length, 0);
  return tokens.reduce((sum, token) => sum + own(token) + attributeSize(token.children ?? []), 0);
}
