import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { siteWith } from '../support/site.js';

const fixture = (name: string) => fs.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

test('what a version 1 journal lists is cleared away, unless it is still published or was altered', async () => {
  const site = await siteWith(
    {
      '.publish-manifest.json.journal': fixture('journal-v1.txt'),
      'public/altered/index.html': '<p>edited by its owner</p>\n',
      'public/gone/index.html': '<p>gone</p>\n',
      'public/kept/index.html': '<p>kept</p>\n',
      'public/late/.pubmap-DrVHMEZYgFqteI0y.tmp': '<p>late</p>\n',
      'public/foreign.txt': 'not listed',
      'content/kept.md': 'kept',
      'templates/page.liquid': '{{ content }}',
    },
    { roots: [{ source: 'content', output: 'public', url: '/' }] },
  );
  expect(await site.build()).toMatchObject({
    ok: true,
    removed: 1,
    diagnostics: [{ code: 'altered', file: 'public/altered/index.html' }],
  });
  expect(site.list()).toEqual(['altered/index.html', 'foreign.txt', 'kept/index.html']);
  expect(site.exists('public/late')).toBe(false);
  expect(site.exists('.publish-manifest.json.journal')).toBe(false);
});

test('what a version 1 manifest lists is removed once it is no longer published', async () => {
  const site = await siteWith(
    {
      'publish-manifest.json': fixture('manifest-v1.json'),
      'public/cdn/logo.png': 'logo.png',
      'public/cdn/foreign.txt': 'not listed',
      'assets/new.txt': '',
    },
    { roots: [{ name: 'cdn', source: 'assets', output: 'public/cdn', url: '/' }] },
  );
  expect(await site.build()).toMatchObject({ ok: true, removed: 1 });
  expect(site.list('public/cdn')).toEqual(['foreign.txt', 'new.txt']);
});
