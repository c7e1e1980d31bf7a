import type { PageContent } from '@waypost/domain';
import type { PageRoute } from '@waypost/routing';
import MarkdownIt from 'markdown-it';

// HTML in the text stays text, and links to javascript: and the like are not made.
const markdown = new MarkdownIt({ html: false });

export function pageRoute(page: PageContent): PageRoute {
  return { title: page.title, html: markdown.render(page.markdown) };
}
