import { expect, test } from 'vitest';
import { ROOT, siteWith } from '../../support/site.js';
import { expectSettled, watching } from '../../support/watching.js';

const CDN = {
  source: 'assets',
  output: 'public/cdn',
  url: 'https://cdn.example.org/',
  render: false,
  fingerprint: ['**'],
};
const CONFIG = { roots: [{ ...ROOT, output: 'public/www' }, CDN] };
const FILES = {
  'templates/page.liquid': `<link href="{{ '@assets/css/site.css' | url }}">{{ content }}`,
  'content/index.md': 'Home',
  'content/plain.md': '---\nlayout: false\n---\nPlain',
  'assets/css/site.css': '@import "base.css";',
  'assets/css/base.css': '@import "site.css"; a { background: url(../cat.png?v#x) }',
  'assets/css/other.css': 'b {}',
  'assets/cat.png': 'one',
};
const nameOf = (site, source: string) => site.manifest().files.find((file) => file.source === source);

test('a changed image renames the stylesheets that lead to it, and the pages follow', async () => {
  const site = await siteWith(FILES, CONFIG);
  expect((await site.build()).diagnostics).toEqual([]);
  const sources = ['cat.png', 'css/base.css', 'css/site.css', 'css/other.css'];
  const before = sources.map((source) => nameOf(site, source).path);
  site.write('assets/cat.png', 'two');
  expect(await site.build()).toMatchObject({ ok: true, rendered: 1, written: 4, removed: 3 });
  expect(sources.map((source, index) => nameOf(site, source).path === before[index])).toEqual([
    false,
    false,
    false,
    true,
  ]);
  expect(nameOf(site, 'cat.png')).toMatchObject({
    path: expect.stringMatching(/^cat\.[\da-f]{10}\.png$/),
    headers: { 'cache-control': 'public, max-age=31536000, immutable' },
  });
  expect(site.read(`public/cdn/${nameOf(site, 'css/base.css').path}`)).toContain(
    `url(/${nameOf(site, 'cat.png').path}?v#x)`,
  );
  expect(site.read('public/www/index.html')).toContain(nameOf(site, 'css/site.css').url);
  site.expectManifestMatchesDisk();
});

test('a literal link to the plain name is reported, and names that others look for are kept', async () => {
  const site = await siteWith(
    {
      'templates/page.liquid': '<img src="/cat.png">',
      'content/a.md': '',
      'content/cat.png': '',
      'content/robots.txt': '',
      'content/.well-known/a.txt': '',
    },
    { roots: [{ ...ROOT, fingerprint: ['**'] }] },
  );
  expect((await site.build()).diagnostics).toMatchObject([
    { code: 'broken-link', hint: expect.stringContaining('| url') },
  ]);
  expect(site.list()).toEqual(expect.arrayContaining(['a/index.html', 'robots.txt', '.well-known/a.txt']));
});

test('a watcher renames an asset that is edited', async () => {
  const site = await siteWith(FILES, CONFIG);
  await watching(site);
  site.write('assets/cat.png', 'two');
  await expectSettled(site);
});

test('a template’s own asset is published only while a layout in use names it', async () => {
  const site = await siteWith({
    'templates/page.liquid': '{% render "parts/head" %}',
    'templates/parts/head.liquid': `{{ 'look.css' | asset_url }}`,
    'templates/look.css': 'a {}',
    'content/index.md': '',
  });
  await site.build();
  expect(site.read(`public${site.read('public/index.html')}`)).toBe('a {}');
  site.write('templates/page.liquid', '');
  expect(await site.build()).toMatchObject({ ok: true, removed: 1 });
});
