import { expect, test } from 'vitest';
import { page } from '../../features/jekyll/projects.js';
import { importedSite } from '../../support/importing.js';

test('a theme that is installed is copied, with the plugins that it needs', async () => {
  const gem = 'vendor/bundle/ruby/3.1.0';
  const { text, all, report } = await importedSite({
    '_config.yml': 'theme: plain-look',
    'Gemfile.lock': '    plain-look (1.2.0)\n',
    [`${gem}/gems/plain-look-1.2.0/_layouts/home.html`]: 'locked {{ content }}',
    [`${gem}/gems/plain-look-1.2.0/assets/dot.png`]: Buffer.from([0x89, 0xff]),
    [`${gem}/gems/plain-look-1.10.0/_layouts/home.html`]: 'newest',
    [`${gem}/specifications/plain-look-1.2.0.gemspec`]: 's.add_runtime_dependency(%q<jekyll-feed>.freeze, [])',
    'index.html': page('layout: home', 'text'),
  });
  expect(text('/')).toBe('locked text');
  expect(all).toEqual(['/', '/assets/dot.png', '/feed.xml', '/robots.txt', '/sitemap.xml']);
  expect(report.carried.join()).toContain('plain-look-1.2.0');
});

test('the built-in theme stands in for one that is not installed', async () => {
  const { text, leftOut, warnings } = await importedSite({
    '_config.yml': 'title: Notes\nremote_theme: someone/no-such-look@v1',
    'index.md': page('layout: home'),
    '_posts/2020-01-02-a.md': page('layout: post\ntitle: First', 'In {{ site.title }}.{% include of-theme.html %}'),
  });
  expect(leftOut).toContain('no-such-look');
  expect(text('/')).toContain('href="/2020/01/02/a.html"');
  expect(text('/2020/01/02/a.html')).toMatch(/<title>First.*Notes[^]*In Notes\./);
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('of-theme.html')]);
});

test('GitHub Pages publishes Markdown with no front matter, and a README as an index', async () => {
  const { text, urls } = await importedSite({
    '_config.yml': 'repository: owner/name',
    Gemfile: 'gem "github-pages", group: :jekyll_plugins',
    '_layouts/default.html': '{{ page.title }} {{ site.github.repository_url }} {{ content }}',
    'README.md': '# Top\n[Guide](docs/guide.md)',
    'CONTRIBUTING.md': '# Help',
    'docs/guide.md': '# The *guide*',
  });
  expect(urls).toEqual(['/', '/docs/guide.html']);
  expect(text('/')).toMatch(/^Top https:\/\/github.com\/owner\/name [^]*href="\/docs\/guide.html"/);
  expect(text('/docs/guide.html')).toMatch(/^The guide /);
});

test('the report names what only Ruby makes', async () => {
  const { leftOut } = await importedSite({
    '_config.yml': 'plugins: [jekyll-feed, jekyll-scholar]',
    '_plugins/tags.rb': '',
    'app.coffee': page(''),
  });
  expect(leftOut.split('\n')).toEqual(
    [/jekyll-scholar/, /tags\.rb/, /app\.coffee/].map((name) => expect.stringMatching(name)),
  );
});

test('a source below the config, a base URL, and a page that wins over an alias', async () => {
  const { urls, redirects, warnings } = await importedSite({
    '_config.yml': 'source: src\nurl: https://example.org\nbaseurl: /base\nplugins: [jekyll-redirect-from]',
    'src/_layouts/x.html': '<a href="{{ "/b" | relative_url }}">b</a>',
    'src/a.md': page('layout: x\nredirect_from: [/b.html, /c/]'),
    'src/b.md': page(''),
    'notes.md': page(''),
  });
  expect([urls, redirects]).toEqual([['/base/a.html', '/base/b.html'], ['/base/c/']]);
  expect(warnings.map(({ code }) => code)).toEqual(['collision']);
});

test.each([
  ['url: https://a.example/repo', 'https://a.example/repo '],
  ['url: https://a.example/repo\nbaseurl: /repo/', 'https://a.example /repo'],
  ['url: a.example\nbaseurl: /', 'https://a.example '],
  ['url: http://localhost:4000\nbaseurl: /repo', 'https://example.org /repo'],
])('site.url and site.baseurl under %j', async (config, shown) => {
  const { site } = await importedSite({
    '_config.yml': config,
    'a.txt': page('', '{{ site.url }} {{ site.baseurl }}'),
  });
  expect(site.read('_pubmap/public/a.txt')).toBe(shown);
});

test('plain Markdown on GitHub Pages gets the built-in theme', async () => {
  const { text } = await importedSite({ CNAME: 'example.org', 'README.md': '# Top' }, { from: 'jekyll' });
  expect(text('/')).toContain('<title>Top');
});
