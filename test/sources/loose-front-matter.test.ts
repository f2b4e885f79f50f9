import { expect, test } from 'vitest';
import { ROOT, siteWith } from '../support/site.js';

const LOOSE = { roots: [{ ...ROOT, looseFrontMatter: true }] };

test('a repeated key and an odd value get warnings, and are errors again without the key', async () => {
  const page = '---\ntitle: One\ntags:\n- a\nweight: heavy\ntags: [b]\n---\n';
  const site = await siteWith(
    { 'content/a.md': page, 'templates/page.liquid': '{{ page.title }} {{ page.tags }}' },
    LOOSE,
  );
  const { diagnostics } = await site.build();
  expect(diagnostics.map(({ severity, line }) => `${severity} ${line}`)).toEqual(['warning 5', 'warning 6']);
  expect(site.read('public/a/index.html')).toBe('One b');
  site.configure({});
  expect(await site.build()).toMatchObject({ ok: false });
});

test('a draft that cannot be read is not published', async () => {
  const site = await siteWith({ 'content/a.md': '---\ndraft: maybe\n---\n' }, LOOSE);
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [{ severity: 'warning', line: 2 }] });
  expect(site.exists('public/a/index.html')).toBe(false);
});

test('a root can ignore "each", which other generators leave to the author', async () => {
  const site = await siteWith(
    { 'content/a.md': '---\neach: week\n---\n', 'templates/page.liquid': '{{ page.each }}' },
    { roots: [{ ...ROOT, ignoreKeys: ['each'] }] },
  );
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  expect(site.read('public/a/index.html')).toBe('week');
});
