import { createHash } from 'node:crypto';

// The base element turns every link into a pop-up, which the sandbox refuses: a click leaves the preview in place.
const script = `addEventListener('message', ({ source, data }) => {
  if (source === parent) document.querySelector('iframe').srcdoc = '<base target="_blank">' + data;
});`;

/**
 * Shows the HTML that its parent posts to it. A frame filled by the console itself would inherit the console's
 * policy, which forbids a page's inline styles.
 */
export const frameDocument = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Preview</title>
<style>:root{color-scheme:light dark}iframe{position:fixed;inset:0;width:100%;height:100%;border:0;background:Canvas}</style>
<iframe sandbox title="The page"></iframe>
<script>${script}</script>
</html>
`;

/** The page inherits this: it has an origin of its own, runs no script and loads nothing. */
export const framePolicy = [
  'sandbox allow-scripts',
  "default-src 'none'",
  `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
  "style-src 'unsafe-inline'",
  'img-src data:',
  'font-src data:',
  "frame-ancestors 'self'",
].join('; ');
