import { expect, test } from 'vitest';
import { built, page } from '../../support/listings.js';
import { ROOT } from '../../support/site.js';

const config = { roots: [{ ...ROOT, taxonomies: ['tags'] }] };

test('terms that differ in case merge, and C, C++ and C# stay apart', async () => {
  const site = await built(
    { 'content/a.md': page({ tags: ['Go', 'C', 'C++'] }), 'content/b.md': page({ tags: 'go, C#, GO' }) },
    config,
  );
  expect(site.read('public/tags/index.html')).toBe(
    'Tags:C@/tags/c/ C++@/tags/c-plus-plus/ C#@/tags/c-sharp/ GO@/tags/go/ ',
  );
  expect(site.read('public/tags/go/index.html')).toBe('GO:a@/a/ b@/b/ ');
  expect(site.read('public/sitemap.xml')).toContain('https://example.org/tags/go/');
});

test('any term gets a page of its own inside the folder', async () => {
  const tags = [
    '.NET',
    'net',
    '../..',
    '🙂',
    '🙃',
    'index',
    'con',
    'a/b',
    'a b',
    '日本語',
    'x'.repeat(400),
    '__proto__',
  ];
  const site = await built({ 'content/a.md': page({ tags }) }, config);
  const pages = site.list('public/tags');
  expect(pages).toHaveLength(tags.length + 1);
  expect(pages).toEqual(expect.arrayContaining(['net/index.html', '日本語/index.html']));
});

test('a page links to its terms, and a source or defaults shape a term’s page', async () => {
  const site = await built(
    {
      'templates/page.liquid': '{% for t in page.terms %}{{ t.taxonomy }}={{ t.term }}@{{ t.url }} {% endfor %}',
      'content/a.md': page({ tags: ['Go', 'Zig'] }),
      'content/b.md': page({ tags: ['Zig'] }),
      'content/tags/go.md': page({ title: 'All about Go', layout: 'list' }),
    },
    { roots: [{ ...config.roots[0], defaults: { 'tags/*': { paginate: 1 } } }] },
  );
  expect(site.read('public/a/index.html')).toBe('tags=Go@/tags/go/ tags=Zig@/tags/zig/ ');
  expect(site.read('public/tags/go/index.html')).toBe('All about Go:a@/a/ ');
  expect(site.read('public/tags/zig/page/2/index.html')).toBe('Zig:b@/b/ ');
});

test('roots that share a URL and an output share their terms', async () => {
  const root = { ...ROOT, taxonomies: ['tags'] };
  const site = await built(
    { 'content/a.md': page({ tags: ['x'] }), 'more/b.md': page({ tags: ['x', 'y'] }) },
    { roots: [root, { ...root, source: 'more' }] },
  );
  expect(site.read('public/tags/x/index.html')).toBe('x:a@/a/ b@/b/ ');
  expect(site.read('public/tags/index.html')).toBe('Tags:x@/tags/x/ y@/tags/y/ ');
});
