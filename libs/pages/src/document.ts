import { createHash } from 'node:crypto';
import type { Layout } from '@waypost/domain';
import type { Page } from './page';

const style = `
:root{color-scheme:light dark;font:1rem/1.5 system-ui,sans-serif}
body{box-sizing:border-box;max-width:44rem;margin:0 auto;padding:1.5rem}
.notice{max-width:27rem;margin:25vh auto}
h1{font-size:1.5rem;line-height:1.25;margin:0 0 .75rem}
img{max-width:100%}
pre{overflow-x:auto}
th,td{padding:.25rem 1rem .25rem 0;text-align:left}
label,input{display:block}
input,button{box-sizing:border-box;font:inherit;padding:.55rem 1rem;border-radius:.4rem}
input{width:100%;margin:.25rem 0 1rem;border:1px solid gray}
button{border:0;background:#1d4ed8;color:#fff;cursor:pointer}
[role=alert]{font-weight:600;color:light-dark(#b91c1c,#fca5a5)}`;

const noFraming = "frame-ancestors 'none'";
const styleSource = `'sha256-${createHash('sha256').update(style).digest('base64')}'`;
const strictPolicy = `default-src 'none'; style-src ${styleSource}; img-src * data:; base-uri 'none'; ${noFraming}`;

/** The Content-Security-Policy of a page. A layout is an admin's own HTML, so it may load whatever their site does. */
export function contentSecurityPolicyFor(layout: Layout | undefined): string {
  return layout ? noFraming : strictPolicy;
}

/** Wraps a page in the layout. A header that starts its own HTML document, as a theme's does, replaces Waypost's. */
export function htmlDocument({ title, content, authored }: Page, layout: Layout | undefined): string {
  const [header = '', footer = ''] = [layout?.header ?? '', layout?.footer ?? ''].map((part) =>
    part.replaceAll('{{title}}', () => title),
  );
  const body = `${header}<main${authored ? '' : ' class="notice"'}><h1>${title}</h1>\n${content}</main>${footer}\n`;
  if (/^\s*<(?:!doctype|html)/i.test(body)) return body;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>${title}</title>
<style>${style}</style>
${body}</html>
`;
}
