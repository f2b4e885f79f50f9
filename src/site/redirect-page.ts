import { escapeHtml } from '../text/escape.js';
import type { Route } from './route.js';

/** Makes a route of the `text` producer a redirect to `url`, which its page writes as `link`. */
export function aim(route: Route, url: string, link: string): void {
  const href = escapeHtml(link);
  route.redirect = url;
  // The script keeps the reader's query and fragment, which a refresh drops.
  route.params = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<title>Moved</title>
<link rel="canonical" href="${escapeHtml(url)}">
<meta http-equiv="refresh" content="0; url=${href}">
</head>
<body>
<p>This page has moved to <a href="${href}">${escapeHtml(url)}</a>.</p>
<script>{const a = document.links[0]; a.search ||= location.search; a.hash ||= location.hash; location.replace(a.href)}</script>
</body>
</html>
`;
}
