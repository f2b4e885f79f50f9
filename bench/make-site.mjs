#!/usr/bin/env node
// Writes one synthetic site that Pubmap, Hugo and Eleventy all build to the same pages:
// N Markdown pages of about 4 kB in sections of 100, a listing per section, a home page
// and a sitemap; one layout with one partial; no syntax highlighting. Seeded, so repeatable.
//
//   make-site.mjs DIR PAGES
//
//   pubmap build                      in DIR/pubmap
//   hugo --quiet                      in DIR/hugo
//   npx @11ty/eleventy --quiet        in DIR/eleventy
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const [dir, count] = [process.argv[2], Number(process.argv[3])];
if (!dir || !(count > 0)) {
  console.error('usage: make-site.mjs DIR PAGES');
  process.exit(2);
}

let seed = 20261221;
const below = (n) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * n);
const WORDS = `river stone harbour lantern meadow signal copper window garden market winter thread
  orchard compass bridge letter engine valley timber candle mirror ladder island pepper the of and
  a to in is with for on that by from at under between quietly slowly carries opens holds turns
  café naïve Zürich`.split(/\s+/);
const words = (n) => Array.from({ length: n }, () => WORDS[below(WORDS.length)]).join(' ');
const sectionOf = (i) => `s${Math.floor(i / 100)}`;
const link = () => {
  const i = below(count);
  return `[${words(2)}](/${sectionOf(i)}/p${i}/)`;
};
const paragraph = () =>
  `${words(22)} **${words(2)}** ${words(14)} ${link()}, ${words(12)} \`${words(1)}\` ${words(10)} *${words(2)}*.`;
const body = () =>
  [
    paragraph(),
    `## ${words(3)}`,
    paragraph(),
    paragraph(),
    Array.from({ length: 5 }, () => `- ${words(8)}`).join('\n'),
    `## ${words(3)}`,
    paragraph(),
    `\`\`\`\n${Array.from({ length: 6 }, () => `let ${words(1)} = a < b && "${words(3)}";`).join('\n')}\n\`\`\``,
    paragraph(),
    `### ${words(4)}`,
    `| name | note |\n| --- | --- |\n${Array.from({ length: 4 }, () => `| ${words(1)} | ${words(5)} |`).join('\n')}`,
    `> ${words(25)}`,
    paragraph(),
    paragraph(),
  ].join('\n\n');

const made = new Set();
function write(path, text) {
  const file = join(dir, path);
  if (!made.has(dirname(file))) mkdirSync(dirname(file), { recursive: true });
  made.add(dirname(file));
  writeFileSync(file, text);
}

const TOOLS = (process.env.TOOLS ?? 'pubmap,hugo,eleventy').split(',');
const sections = [...new Set(Array.from({ length: count }, (_, i) => sectionOf(i)))];

for (let i = 0; i < count; i++) {
  const date = new Date(Date.UTC(2015, 0, 1) + i * 3_600_000).toISOString().replace('.000', '');
  const text = `---\ntitle: "Page ${i} ${words(3)}"\ndate: ${date}\ndescription: ${words(10)}\n---\n\n${body()}\n`;
  for (const tool of TOOLS) write(`${tool}/content/${sectionOf(i)}/p${i}.md`, text);
}

const frame = ({ title, description, header, main }) => `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>${title}</title>
<meta name="description" content="${description}"><link rel="stylesheet" href="/site.css"></head>
<body>${header}<main><h1>${title}</h1>
${main}
</main></body></html>
`;
const HEADER = '<header><nav><a href="/">Home</a> <a href="/s0/">First section</a></nav></header>\n';
const CSS = 'body { font: 1rem/1.5 system-ui; max-width: 42rem; margin: auto }\n';

const SETUP = {
  pubmap() {
    const page = { title: '{{ page.title }}', description: '{{ page.description }}', header: "{% render 'header' %}" };
    write(
      'pubmap/publish.config.ts',
      `export default {
  markdown: { highlight: false },
  roots: [{ source: 'content', output: 'public', url: 'https://example.org/' }],
};\n`,
    );
    write('pubmap/templates/header.liquid', HEADER);
    write('pubmap/templates/page.liquid', frame({ ...page, main: '{{ content }}' }));
    write(
      'pubmap/templates/list.liquid',
      frame({
        ...page,
        main: '<ul>{% for p in page.children %}<li><a href="{{ p.url }}">{{ p.title }}</a></li>{% endfor %}</ul>',
      }),
    );
    write('pubmap/content/site.css', CSS);
    write('pubmap/content/index.md', '---\ntitle: Home\nlayout: list\n---\n');
    for (const s of sections) write(`pubmap/content/${s}/index.md`, `---\ntitle: Section ${s}\nlayout: list\n---\n`);
  },
  hugo() {
    const page = { title: '{{ .Title }}', description: '{{ .Description }}', header: '{{ partial "header.html" . }}' };
    write(
      'hugo/config.toml',
      `baseURL = "https://example.org/"
disableKinds = ["taxonomy", "term", "RSS", "404"]
[markup.highlight]
codeFences = false
[markup.goldmark.extensions]
typographer = false\n`,
    );
    write('hugo/layouts/partials/header.html', HEADER);
    write('hugo/layouts/_default/single.html', frame({ ...page, main: '{{ .Content }}' }));
    write(
      'hugo/layouts/_default/list.html',
      frame({
        ...page,
        main: '<ul>{{ range .Pages }}<li><a href="{{ .RelPermalink }}">{{ .Title }}</a></li>{{ end }}</ul>',
      }),
    );
    write('hugo/static/site.css', CSS);
    write('hugo/content/_index.md', '---\ntitle: Home\n---\n');
    for (const s of sections) write(`hugo/content/${s}/_index.md`, `---\ntitle: Section ${s}\n---\n`);
  },
  eleventy() {
    const page = {
      title: '{{ title | escape }}',
      description: '{{ description | escape }}',
      header: '{% include "header.njk" %}',
    };
    write(
      'eleventy/eleventy.config.mjs',
      `export default function (config) {
  config.addPassthroughCopy('content/site.css');
  return { dir: { input: 'content', output: 'public', includes: '../templates' }, markdownTemplateEngine: false };
}\n`,
    );
    write('eleventy/templates/header.njk', HEADER);
    write('eleventy/templates/page.njk', frame({ ...page, main: '{{ content | safe }}' }));
    write(
      'eleventy/templates/list.njk',
      frame({
        ...page,
        main: '<ul>{% for p in collections[lists] %}<li><a href="{{ p.url }}">{{ p.data.title }}</a></li>{% endfor %}</ul>',
      }),
    );
    write('eleventy/content/site.css', CSS);
    write('eleventy/content/index.md', '---\ntitle: Home\nlayout: list.njk\nlists: sections\n---\n');
    write(
      'eleventy/content/sitemap.njk',
      `---\npermalink: /sitemap.xml\neleventyExcludeFromCollections: true\n---
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">{% for p in collections.all %}<url><loc>https://example.org{{ p.url }}</loc></url>{% endfor %}</urlset>\n`,
    );
    for (const s of sections) {
      write(`eleventy/content/${s}/${s}.json`, JSON.stringify({ layout: 'page.njk', tags: [s] }));
      write(
        `eleventy/content/${s}/index.md`,
        `---\ntitle: Section ${s}\nlayout: list.njk\nlists: ${s}\noverride:tags: [sections]\n---\n`,
      );
    }
  },
};
for (const tool of TOOLS) SETUP[tool]();
