import { describe, expect, it } from 'vitest';
import { importedSite } from '../support/importing.js';

const page = (matter = '', body = 'text') => `---\n${matter}\n---\n${body}\n`;
const BASE = 'baseURL = "https://example.org/"\ndisableKinds = ["rss"]\ntaxonomies.tag = "tags"\n';
const NAMES = {
  'hugo.toml': BASE,
  'content/a & b.md': page('tags: [x & y]', '## [Go](https://go.dev)'),
  'content/Bare.html': '<p>x</p>',
  'content/wip/a.md': page('draft: true\ntags: [p & q]'),
};
const UGLY = { 'hugo.toml': `${BASE}uglyURLs = true`, 'content/posts/a.md': page() };
const pinned = (version: string) => ({ 'netlify.toml': `[build.environment]\n  HUGO_VERSION = "${version}"` });
const shown = (urls: string[]) => urls.filter((url) => url !== '/404.html').join(' ');

describe('the version of Hugo', () => {
  it.each([
    pinned('0.111.3'),
    { '.github/workflows/site.yml': "with:\n  # hugo-version: '0.150.0'\n  hugo-version: '0.92.2'" },
    { 'build.sh': 'tar -xzf hugo_extended_0.74.3_Linux-64bit.tar.gz' },
    { '.tool-versions': 'hugo extended_0.101.0' },
    { 'public/index.html': '<meta name="generator" content="Hugo 0.80.0">' },
    { 'layouts/partials/head.html': '{{ .RSSLink }}' },
  ])('is an old one by %o', async (sign) => {
    const { urls, redirects, text } = await importedSite({ ...NAMES, ...sign });
    expect([shown(urls), redirects]).toEqual(['/ /Bare.html /a-b/ /tags/ /tags/x-y/', []]);
    expect(text('/a-b/')).toContain('id="gohttpsgodev"');
  });

  it('is followed where it is new', async () => {
    const { urls, redirects, text } = await importedSite({ ...NAMES, ...pinned('0.150.0') });
    expect([shown(urls), redirects]).toEqual(['/ /Bare.html /a--b/ /tags/ /tags/x--y/ /wip/', ['/bare/']]);
    expect(text('/a--b/')).not.toContain('gohttpsgodev');
  });

  it('gives both URLs and both ids where it is unknown', async () => {
    const { redirects, text, warnings } = await importedSite(NAMES);
    expect([redirects, warnings]).toEqual([['/a-b/', '/bare/', '/tags/x-y/'], []]);
    expect(text('/a--b/')).toMatch(/<h2 id="go"><span id="gohttpsgodev">/);
  });

  it('hides what is below a draft section, unless it is known to be new', async () => {
    const files = {
      'hugo.toml': BASE,
      'content/a/_index.md': page('draft: true'),
      'content/a/b.md': page('draft: false'),
    };
    const { urls, leftOut } = await importedSite(files);
    expect(shown(urls)).toBe('/ /tags/');
    expect(leftOut).toContain('below the draft sections a');
    expect((await importedSite({ ...files, ...pinned('0.123.0') })).urls).toContain('/a/b/');
  });

  it('places the listings of ugly URLs', async () => {
    expect(shown((await importedSite({ ...UGLY, ...pinned('0.111.3') })).urls)).toBe(
      '/ /posts.html /posts/a.html /tags.html',
    );
    const { urls, redirects } = await importedSite(UGLY);
    expect([shown(urls), redirects]).toEqual(['/ /posts/ /posts/a.html /tags/', ['/posts.html', '/tags.html']]);
  });

  it('gives the ids of Blackfriday before 0.60', async () => {
    const { text } = await importedSite({
      'hugo.toml': BASE,
      'content/a.md': page('', '## A.b/c'),
      ...pinned('0.54.0'),
    });
    expect(text('/a/')).toContain('<h2 id="a-b-c"><span id="abc">');
  });
});
