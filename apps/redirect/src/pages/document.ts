import { createHash } from 'node:crypto';

const style = `
:root{color-scheme:light dark;font:1rem/1.5 system-ui,sans-serif}
body{display:grid;place-items:center;min-height:90vh;margin:0}
main{box-sizing:border-box;width:min(30rem,100%);padding:1.5rem}
h1{font-size:1.5rem;line-height:1.25;margin:0 0 .75rem}
label,input{display:block}
input,button{box-sizing:border-box;font:inherit;padding:.55rem 1rem;border-radius:.4rem}
input{width:100%;margin:.25rem 0 1rem;border:1px solid gray}
button{border:0;background:#1d4ed8;color:#fff;cursor:pointer}
[role=alert]{font-weight:600;color:light-dark(#b91c1c,#fca5a5)}`;

/** Allows that one style sheet in a Content-Security-Policy. */
export const STYLE_SOURCE = `'sha256-${createHash('sha256').update(style).digest('base64')}'`;

/** Both arguments are HTML. */
export function htmlDocument(title: string, content: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta name="robots" content="noindex">
<title>${title}</title>
<style>${style}</style>
<main><h1>${title}</h1>${content}</main>
</html>
`;
}
