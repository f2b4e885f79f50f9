import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { loadConfig } from '../../../src/index.js';
import { FEATURES } from '../../../src/pipeline/features.js';
import { reroute } from '../../../src/site/reroute.js';
import { routeSite } from '../../../src/site/route-site.js';
import { ROOT, siteWith } from '../../support/site.js';
import { needTool } from '../../support/tools.js';
import { contentSite, page } from '../../site/routed.js';

const locsIn = (xml: string) => [...xml.matchAll(/<loc>(.*?)<\/loc>/g)].map(([, loc]) => loc);

test('a strict parser reads from the sitemap the URL in the manifest', async ({ skip }) => {
  needTool(skip, 'xmllint');
  const site = await contentSite({ "q&a's.md": '' });
  await site.build();
  const read = spawnSync('xmllint', ['--xpath', 'string(//*[local-name()="loc"])', site.path('public/sitemap.xml')]);
  expect(read.status).toBe(0);
  expect(String(read.stdout).trim()).toBe(site.manifest().files.find(({ source }) => source).url);
});

test('everything is in the manifest, and only pages meant to be found are in the sitemap', async () => {
  const site = await contentSite({
    'a.md': page('aliases: [old]'),
    'copied.html': '',
    'hidden.md': page('noindex: true'),
    'unlisted.md': page('sitemap: false'),
    '404.md': '',
    'feed.xml.liquid': '',
    'x.png': '',
  });
  await site.build();
  expect(site.manifest().files.map(({ path }) => path)).toEqual(
    expect.arrayContaining(['a/index.html', 'hidden/index.html', 'unlisted/index.html', '404.html', 'old/index.html']),
  );
  expect(locsIn(site.read('public/sitemap.xml'))).toEqual([`${ROOT.url}a/`, `${ROOT.url}copied.html`]);
});

test('lastmod is a true date or absent', async () => {
  const site = await contentSite({
    'a.md': '',
    'b.md': page('date: 2024-03-01'),
    'c.md': page('date: 2024-03-01\nupdated: 2024-04-01 10:00'),
    'd.md': page('lastmod: 1 May 2024'),
  });
  await site.build();
  const entries = site.read('public/sitemap.xml').match(/<url>.*/g);
  expect(entries.map((entry) => /<lastmod>(.*?)</.exec(entry)?.[1])).toEqual([
    undefined,
    '2024-03-01',
    '2024-04-01T10:00:00Z',
    '2024-05-01',
  ]);
});

test('each host has its own robots.txt, and each root URL a sitemap of its own pages', async () => {
  const roots = [
    { source: 'www', output: 'out/www', url: 'https://example.org/' },
    { source: 'more', output: 'out/www', url: 'https://example.org' },
    { source: 'docs', output: 'out/www/docs', url: 'https://example.org/docs/' },
    { source: 'blog', output: 'out/blog', url: 'https://blog.example.org/' },
  ];
  const site = await siteWith({ 'www/a.md': '', 'more/m.md': '', 'docs/b.md': '', 'blog/c.md': '' }, { roots });
  await site.build();
  const named = (path: string) => site.read(path).match(/(?<=^Sitemap: ).*/gm);
  expect(locsIn(site.read('out/www/sitemap.xml'))).toEqual(['https://example.org/a/', 'https://example.org/m/']);
  expect(locsIn(site.read('out/www/docs/sitemap.xml'))).toEqual(['https://example.org/docs/b/']);
  expect(locsIn(site.read('out/blog/sitemap.xml'))).toEqual(['https://blog.example.org/c/']);
  expect(named('out/www/robots.txt')).toEqual([
    'https://example.org/sitemap.xml',
    'https://example.org/docs/sitemap.xml',
  ]);
  expect(named('out/blog/robots.txt')).toEqual(['https://blog.example.org/sitemap.xml']);
  expect(site.exists('out/www/docs/robots.txt')).toBe(false);
});

test('a host-relative root has neither, and a root with no pages has no sitemap', async () => {
  const relative = await contentSite({ 'a.md': '' }, { url: '/' });
  const assets = await contentSite({ 'a.png': '' });
  await Promise.all([relative.build(), assets.build()]);
  expect(relative.list().filter((name) => /sitemap|robots/.test(name))).toEqual([]);
  expect(assets.exists('public/sitemap.xml')).toBe(false);
  expect(assets.read('public/robots.txt')).not.toContain('Sitemap');
});

function sourceNumbered(index: number) {
  const path = index === 0 ? 'index.md' : `p${index}.md`;
  return { id: `content/${path}`, root: 0, path, spelling: path, file: path, facts: { form: 'markdown' } };
}

async function routedPages(count: number, url = ROOT.url) {
  const settings = await loadConfig((await contentSite({}, { url })).dir);
  const sources = Array.from({ length: count }, (_, index) => sourceNumbered(index));
  const rest = { templates: new Map(), expansions: new Map(), drafts: false, prepared: {}, now: 0 };
  return routeSite({ settings, sources, ...rest }, [], FEATURES);
}

test('a page that a full sitemap has no room for is not routed alone', async () => {
  const site = await routedPages(49_999);
  const add = (source) => site.snapshot.sources.push(source) && reroute(site, source, undefined, FEATURES);
  expect(add(sourceNumbered(49_999))).toBe(true);
  expect(locsIn(site.routes.get('content/sitemap.xml').params)).toHaveLength(50_000);
  expect(add(sourceNumbered(50_000))).toBe(false);
});

test.each([
  ['50,001 pages', 50_001, ''],
  ['long URLs', 27_000, `${'x'.repeat(1900)}/`],
])('%s give an index and parts, within the limits and under the URL of the root', async (_, count, prefix) => {
  const url = `${ROOT.url}sub/${prefix}`;
  const { routes } = await routedPages(count, url);
  const textAt = (name: string) => routes.get(`content/${name}`).params;
  expect(textAt('sitemap.xml')).toContain('<sitemapindex');
  expect(locsIn(textAt('sitemap.xml'))).toEqual([`${url}sitemap-1.xml`, `${url}sitemap-2.xml`]);
  const parts = ['sitemap-1.xml', 'sitemap-2.xml'].map(textAt);
  for (const part of parts) {
    expect(locsIn(part).length).toBeLessThanOrEqual(50_000);
    expect(Buffer.byteLength(part)).toBeLessThanOrEqual(52_428_800);
  }
  expect(new Set(parts.flatMap(locsIn).filter((loc) => loc.startsWith(url))).size).toBe(count);
});
