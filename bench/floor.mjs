// The least that any generator on Node and Pubmap's libraries must do, for a folder from make-site.mjs or make-blog.mjs:
// read, convert, highlight and write each page. It has no template, listing, heading id, link check or manifest.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { isMainThread, Worker, workerData } from 'node:worker_threads';

const FEWEST_FOR_WORKER = 5000;

const require = createRequire(import.meta.url);
const { markdownToHtml } = require('satteri');
const { load } = require('js-yaml');

let highlighter;

function highlight(block, escaped) {
  if (!highlighter) {
    highlighter = require('highlight.js/lib/core');
    highlighter.registerLanguage('js', require('highlight.js/lib/languages/javascript'));
  }
  const code = escaped.replaceAll('&lt;', '<').replaceAll('&quot;', '"').replaceAll('&amp;', '&');
  return block.replace(escaped, () => highlighter.highlight(code, { language: 'js' }).value);
}

const names = workerData ?? fs.readdirSync('content', { recursive: true }).filter((name) => name.endsWith('.md'));
if (isMainThread && names.length >= FEWEST_FOR_WORKER) {
  new Worker(import.meta.filename, { workerData: names.splice(names.length / 2) }).ref();
}
for (const name of names) {
  const text = fs.readFileSync(`content/${name}`, 'utf8');
  const end = text.indexOf('\n---\n');
  const { title } = load(text.slice(4, end));
  const { html } = markdownToHtml(text.slice(end + 5), { features: { frontmatter: false } });
  const folder = `public/${name.replace(/(index)?\.md$/, '')}`;
  fs.mkdirSync(folder, { recursive: true });
  const body = html.replace(/<code class="language-js">([^<]*)/g, highlight);
  fs.writeFileSync(`${folder}/index.html`, `<title>${title}</title>${body}`);
}
