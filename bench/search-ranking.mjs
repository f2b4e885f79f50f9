#!/usr/bin/env node
// How often the right page comes first, beside Pagefind, in Chromium. Both index the same built pages.
//
//   search-ranking.mjs [--seed N] [--misses] [FOLDER_OF_MARKDOWN…]
//
// PAGEFIND names an installed Pagefind's command. Without it, one is installed from npm in a temporary folder.
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { DomUtils, parseDocument } from 'htmlparser2';
import { searchIn, withTab } from './browser.mjs';
import { printTable } from './measure.mjs';
import { fromRepository, PUBMAP } from './tools.mjs';

const QUERIES = 100;
const KINDS = ['title', 'heading', 'phrase'];
const SITES = ['mkdocs/docs', 'vite', 'hugo-docs/content/en'].map((path) => fromRepository(`../shared/sites/${path}`));

const { values: options, positionals } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, misses: { type: 'boolean' } },
  allowPositionals: true,
});
const top = fs.mkdtempSync(join(tmpdir(), 'pubmap-search-'));

function installPagefind() {
  fs.writeFileSync(join(top, 'package.json'), '{}');
  execSync('npm install --silent --no-audit --no-fund pagefind@1.6.0', { cwd: top, stdio: 'inherit' });
  return join(top, 'node_modules/.bin/pagefind');
}

const wordsOf = (text) => text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];

/** The title, headings and paragraphs of each page that has a source. */
function readPages(dir) {
  const { files } = JSON.parse(fs.readFileSync(join(dir, 'publish-manifest.json'), 'utf8'));
  return files.flatMap(({ kind, source, path, url }) => {
    if (kind !== 'page' || !source?.endsWith('.md')) return [];
    const html = fs.readFileSync(join(dir, 'public', path), 'utf8');
    if (html.includes('content="noindex"')) return [];
    const [article] = DomUtils.getElementsByTagName('article', parseDocument(html));
    if (!article) return [];
    for (const list of DomUtils.getElementsByClassName('listing', article)) DomUtils.removeElement(list);
    const texts = (tags) =>
      DomUtils.findAll(({ name }) => tags.test(name), article).map((element) => DomUtils.textContent(element).trim());
    const text = wordsOf(DomUtils.textContent(article)).join(' ');
    return { url, title: texts(/^h1$/).slice(0, 1), heading: texts(/^h[2-4]$/), paragraphs: texts(/^p$/), text };
  });
}

/** Queries that have one right answer: a title or heading that no other page has, or three words with a rare one. */
function drawQueries(pages) {
  let seed = Number(options.seed);
  const below = (n) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * n);
  const pick = (list) => list[below(list.length)];
  const [named, having] = [new Map(), new Map()];
  const count = (map, keys) => new Set(keys).forEach((key) => map.set(key, (map.get(key) ?? 0) + 1));
  for (const { title, heading, text } of pages) {
    count(
      named,
      [...title, ...heading].map((name) => wordsOf(name).join(' ')),
    );
    count(having, text.split(' '));
  }
  const queries = new Map();
  for (let tries = 0; queries.size < QUERIES && tries < 100_000; tries++) {
    // A small site runs out of titles.
    const kind = KINDS[(queries.size + Math.floor(tries / 1000)) % KINDS.length];
    const page = pick(pages);
    let query = pick(page[kind] ?? page.paragraphs) ?? '';
    if (kind === 'phrase') {
      const words = query.split(/\s+/);
      const start = below(words.length);
      query = words.slice(start, start + 3).join(' ');
      if (!/^\p{L}+ \p{L}+ \p{L}+$/u.test(query) || !wordsOf(query).some((word) => having.get(word) <= 3)) continue;
      if (pages.filter(({ text }) => text.includes(query.toLowerCase())).length !== 1) continue;
    } else if (!query || named.get(wordsOf(query).join(' ')) !== 1) continue;
    if (!queries.has(query)) queries.set(query, { kind, query, url: page.url });
  }
  return [...queries.values()];
}

async function compare(source, pagefind) {
  const dir = fs.mkdtempSync(join(top, 'site-'));
  const config = { collisions: 'warn', roots: [{ source: resolve(source), output: 'public', url: '/', search: true }] };
  fs.writeFileSync(join(dir, 'publish.config.ts'), `export default ${JSON.stringify(config)};`);
  // A site of another generator may have pages that fail. Neither tool sees those.
  spawnSync(PUBMAP[0], [PUBMAP[1], 'build'], { cwd: dir, stdio: 'ignore' });
  const pages = readPages(dir);
  const queries = drawQueries(pages);
  const selectors = ['--root-selector', 'article', '--exclude-selectors', '.listing'];
  execFileSync(pagefind, ['--site', 'public', '--silent', ...selectors], { cwd: dir, stdio: 'ignore' });

  await withTab(join(dir, 'public'), async (newTab, host) => {
    const tab = await newTab();
    await tab.goto(new URL(pages[0].url, host.url).href);
    for (const each of queries) {
      [each.pubmap] = await searchIn(tab, each.query);
      each.pagefind = await tab.evaluate(async (query) => {
        const { results } = await (await import('/pagefind/pagefind.js')).search(query);
        return results[0] && new URL((await results[0].data()).url, location).pathname;
      }, each.query);
      if (options.misses && each.pubmap !== each.url) console.error(JSON.stringify(each));
    }
  });
  const score = (tool) => {
    const right = queries.filter((each) => each[tool] === each.url);
    return `${right.length} (${KINDS.map((kind) => right.filter((each) => each.kind === kind).length).join(', ')})`;
  };
  const name = relative(fromRepository('../shared/sites'), source);
  return [name, String(pages.length), score('url'), score('pubmap'), score('pagefind')];
}

try {
  const pagefind = process.env.PAGEFIND ?? installPagefind();
  const rows = [['', 'Pages', 'Queries', 'Pubmap', 'Pagefind']];
  for (const source of positionals.length > 0 ? positionals : SITES) rows.push(await compare(source, pagefind));
  printTable('The right page is first: in all, and for titles, headings and phrases.', rows);
} finally {
  fs.rmSync(top, { recursive: true, force: true });
}
