import { describe, expect, it } from 'vitest';
import { liquidOf } from '../../src/import/hugo/go-template.js';
import { importedSite } from '../support/importing.js';

const page = (matter = '', body = 'text') => `---\n${matter}\n---\n${body}\n`;
const PLAIN = 'baseURL = "https://example.org/"\ndisableKinds = ["taxonomy", "term", "rss"]\n';
const shown = (urls: string[]) => urls.filter((url) => url !== '/404.html');

describe('importing Hugo', () => {
  it('keeps the URLs of pages, sections and bundles', async () => {
    const { urls, all } = await importedSite({
      'hugo.toml': PLAIN,
      'content/posts/My Post_v1.2 (Café)!.md': page('permalink: /no/'),
      'content/posts/README.md': page(),
      'content/posts/404.md': page(),
      'content/posts/trip/index.md': page('slug: Far'),
      'content/posts/trip/a.png': 'x',
      'content/posts/trip/notes.md': page(),
      'content/docs/_index.md': page('slug: no'),
      'content/docs/deep/a.md': page('url: /Own/'),
    });
    expect(shown(urls)).toEqual(
      '/ /Own/ /docs/ /posts/ /posts/404/ /posts/far/ /posts/my-post_v1.2-café/ /posts/readme/'.split(' '),
    );
    expect(all).toContain('/posts/far/a.png');
  });

  it('takes HTML in the content as it is written', async () => {
    const { text, warnings } = await importedSite({
      'hugo.toml': PLAIN,
      'content/cv/index.html': '<title>Own</title>',
      'content/cv/more.md': page(),
      'content/list.html': page('', '<p>{{ a }} *b*\n\n    {{< mine x >}}</p>'),
      'layouts/shortcodes/mine.html': '<i>{{ .Get 0 }}</i>',
    });
    expect(warnings).toEqual([]);
    expect(text('/cv/')).toBe('<title>Own</title>');
    expect(text('/list/')).toContain('<p>{{ a }} *b*\n\n    <i>x</i></p>');
  });

  it('reads a config folder, and its permalinks', async () => {
    const { urls } = await importedSite({
      'config/_default/hugo.yaml':
        'disableKinds: [rss]\ntaxonomies: { tag: tags }\nfrontmatter: { date: [":filename", ":default"] }',
      'config/_default/permalinks.toml':
        'posts = "/:06/:Jan/:slug"\ntags = "/topic/:slug/"\n[section]\nposts = "/articles/"',
      'config/production/hugo.json': '{ "contentDir": "text" }',
      'text/posts/a.md': page('title: Hello, World\npublishDate: 2020-01-31T23:00:00-05:00\ntags: [C++, Big Cat]'),
      'text/posts/2021-03-04-named.md': page('title: Other'),
    });
    expect(shown(urls)).toEqual(
      '/ /20/jan/hello-world/ /21/mar/named/ /articles/ /tags/ /topic/big-cat/ /topic/c++/'.split(' '),
    );
  });

  it('spells odd names as Hugo does, and reads JSON front matter', async () => {
    const { urls, all, text } = await importedSite({
      'hugo.toml': 'disableKinds = ["taxonomy", "section", "home"]\npermalinks.post = "/:title/`"',
      'content/a - b.md': page('params: { tags: [x - y] }'),
      'content/post/p.md': page('title: c - d'),
      'content/j.md': '{\r\n\t"title": "J",\r\n\t"slug": "json"\r\n}\r\n\r\nbody',
      'content/draft.md': '{\n  "draft": true\n}\n',
    });
    expect(shown(urls)).toEqual(['/a---b/', '/c-d/', '/json/', '/tags/x---y/']);
    expect(all).toContain('/tags/x---y/index.xml');
    expect(text('/json/')).not.toContain('slug');
  });

  it('has ugly URLs, with their case', async () => {
    const { urls } = await importedSite({
      'hugo.toml': `${PLAIN}uglyURLs = true\ndisablePathToLower = true`,
      'content/a/B c.md': page(),
      'content/a/d/index.md': page(),
    });
    expect(shown(urls)).toEqual(['/', '/a/', '/a/B-c.html', '/a/d.html']);
  });

  it('has ugly URLs in one section, and reads a language from a file of its own', async () => {
    const { urls } = await importedSite({
      'config/_default/hugo.toml': `${PLAIN}uglyURLs.a = true\nmodule.hugoVersion.min = "0.150.0"`,
      'config/_default/languages.en.toml': 'contentDir = "content/en"',
      'content/en/a/b/c.md': page(),
      'content/en/d/e.md': page(),
    });
    expect(shown(urls)).toEqual(['/', '/a/', '/a/b/c.html', '/d/', '/d/e/']);
  });

  it('numbers days as Go does, and places a page with no date', async () => {
    const { urls, warnings } = await importedSite({
      'hugo.toml': `${PLAIN}permalinks.a = "/:sectionslug/:year/:weekday/:yearday/:slug/"`,
      'content/a/_index.md': page('title: My Log'),
      'content/a/b.md': page('title: B\ndate: 2020-03-01'),
      'content/a/c.md': page('title: C'),
    });
    expect([shown(urls), warnings]).toEqual([['/', '/a/', '/my-log/1/1/1/c/', '/my-log/2020/0/61/b/'], []]);
  });

  it('reads permalinks as a list, of which the first wins', async () => {
    const rule = (path: string, pattern: string) => `[[permalinks]]\npattern = "${pattern}"\ntarget.path = "${path}"\n`;
    const { urls } = await importedSite({
      'hugo.toml': PLAIN + rule('/a/one', '/first/') + rule('{/a}', '/all/') + rule('{/a/**}', '/x/:contentbasename/'),
      'content/a/one.md': page(),
      'content/a/two.md': page(),
      'content/b/three.md': page(),
    });
    expect(shown(urls)).toEqual(['/', '/all/', '/b/', '/b/three/', '/first/', '/x/two/']);
  });

  it('lists a term on its own page, wherever that has moved', async () => {
    const { urls, text } = await importedSite({
      'hugo.toml': 'baseURL = "https://example.org/"',
      'content/a.md': page('title: Tagged\ntags: [Big Cat]'),
      'content/tags/big-cat/_index.md': page('url: /cats'),
    });
    expect(urls).not.toContain('/tags/big-cat/');
    expect(text('/cats/')).toMatch(/<main[^]*Tagged/);
  });

  it('leads a link to an alias in another case to its page', async () => {
    const { text, leftOut } = await importedSite({
      'hugo.toml': PLAIN,
      'content/faq.md': page('aliases: [/FAQ]'),
      'content/b.md': page('', '[x](/FAQ)'),
    });
    expect(text('/b/')).toContain('href="/faq/">x');
    expect(leftOut).toContain('only in case: /FAQ');
  });

  it('reads a class of other letters in a mount', async () => {
    const { all } = await importedSite({
      'hugo.toml': `${PLAIN}[[module.mounts]]\nsource = "static"\ntarget = "static"\nexcludeFiles = "*[!a].txt"`,
      'static/a.txt': '',
      'static/b.txt': '',
    });
    expect(all.filter((url) => /^\/.\.txt/.test(url))).toEqual(['/a.txt']);
  });

  it('finds a page size behind a variable and a dot', async () => {
    const { urls } = await importedSite({
      'hugo.toml': `${PLAIN}params.home.size = 1`,
      'layouts/index.html':
        '{{- $home := .Site.Params.home -}}{{ with $home.size | default 5 }}{{ $.Paginate $all . }}{{ end }}',
      'content/a.md': page(),
      'content/b.md': page(),
    });
    expect(urls).toContain('/page/2/');
  });

  it('takes a text with commas for one term', async () => {
    const { urls } = await importedSite({
      'hugo.toml': 'baseURL = "https://example.org/"',
      'content/a.md': page('tags: "m, n"\ncategories: "o, p"'),
      'content/b.md': page('tags: [m]'),
    });
    expect(urls.filter((url) => /s\/./.test(url))).toEqual(['/categories/o-p/', '/tags/m-n/', '/tags/m/']);
  });

  it('builds front matter that Hugo put up with', async () => {
    const { urls, warnings } = await importedSite({
      'hugo.toml': PLAIN,
      'content/a.md': page('description: [a, b]\ndate: 2024\nx: 1\nx: 2'),
      'content/b.md': '+++\ndescription = [\n"a",\n]\nslug = "c"\n+++\n',
      'content/e.md': '---\nslug: f\n-----\ntext',
      'content/d.md': '{\n"title": "D",\n"weight": "heavy"\n}\n',
    });
    expect([shown(urls), warnings.length]).toEqual([['/', '/a/', '/c/', '/d/', '/f/'], 5]);
  });

  it('pages a section by a parameter, and through the pages that its layout names', async () => {
    const { urls } = await importedSite({
      'hugo.toml': `${PLAIN}params.perPage = 1`,
      'layouts/_default/list.html': '{{ range .Pages }}{{ end }}',
      'layouts/_default/all.html':
        '{{ $p := .Paginate (where site.RegularPages "Type" "posts") .Site.Params.perPage }}',
      'content/archive/_index.md': page('layout: all'),
      'content/posts/a.md': page(),
      'content/posts/b.md': page(),
    });
    expect(urls.filter((url) => url.includes('/page/'))).toEqual(['/archive/page/2/']);
  });

  it('hides what Hugo hid', async () => {
    const { all } = await importedSite({
      'hugo.toml': `${PLAIN}ignoreFiles = ['\\.Rmd$', 'private-\\d']\n[languages.en]\n[languages.de]\ndisabled = true\n[[cascade]]\ndraft = true\ntarget.path = "/wip/**"`,
      'content/a.md': page(),
      'content/a.de.md': page(),
      'content/draft.md': page('Draft: true'),
      'content/future.md': page('date: 2999-01-01'),
      'content/expired.md': page('expiryDate: 2001-01-01'),
      'content/data/index.md': page('headless: true'),
      'content/data/a.png': 'x',
      'content/x.Rmd': 'x',
      'content/x.adoc': 'x',
      'content/private-1/a.md': page(),
      'content/wip/a.md': page(),
      'assets/unused.png': 'x',
    });
    expect(all.filter((url) => !/theme|404|robots|sitemap/.test(url))).toEqual(['/', '/a/', '/en/']);
  });

  it('shows future pages with buildFuture, and still hides expired ones', async () => {
    const { urls } = await importedSite({
      'hugo.toml': `${PLAIN}buildFuture = true`,
      'content/future.md': page('date: 2999-01-01'),
      'content/expired.md': page('expiryDate: 2001-01-01'),
    });
    expect(shown(urls)).toEqual(['/', '/future/']);
  });

  it('pages the lists whose layouts do, and writes the feeds of its outputs', async () => {
    const { urls, redirects, all, text } = await importedSite({
      'hugo.toml': 'theme = "t"\npaginate = 1\n[taxonomies]\ntag = "tags"\n[outputs]\ntaxonomy = ["HTML"]',
      'themes/t/layouts/index.html': '{{ partial "posts" . }}',
      'themes/t/layouts/partials/posts.html': '{{ .Paginate (where .Site.RegularPages "Type" "posts") }}',
      'themes/t/layouts/_default/list.html': '{{ range .Pages }}{{ end }}',
      'content/about.md': page(),
      'content/posts/a.md': page('date: 2020-01-01\ntags: [x]'),
      'content/posts/b.md': page('date: 2020-01-02'),
    });
    expect(urls.filter((url) => url.includes('page'))).toEqual(['/page/2/']);
    expect(redirects).toEqual(['/page/1/']);
    expect(text('/about/')).toMatch(/type="application\/rss\+xml"[^>]*href="\/index.xml"/);
    expect(all.filter((url) => url.endsWith('index.xml'))).toEqual([
      '/index.xml',
      '/posts/index.xml',
      '/tags/x/index.xml',
    ]);
    expect(text('/index.xml').match(/(?<=<guid>https:\/\/example.org)[^<]+/g)).toEqual([
      '/posts/b/',
      '/posts/a/',
      '/about/',
    ]);
  });

  it('publishes mounts and a theme’s files, below the site’s own', async () => {
    const { text, warnings, all } = await importedSite({
      'hugo.toml': `${PLAIN}theme = "t"\n[[module.mounts]]\nsource = "a"\ntarget = "content"\n[[module.mounts]]\nsource = "b"\ntarget = "content/more"`,
      'a/one.md': page('', '![](/used.png) [two](/more/two/)'),
      'b/two.md': page(),
      'assets/used.png': 'x',
      'static/s.txt': 'own',
      'themes/t/static/s.txt': 'theme',
      'themes/t/static/t.txt': 'theme',
    });
    expect([text('/s.txt'), text('/t.txt'), warnings]).toEqual(['own', 'theme', []]);
    expect(all).toContain('/more/');
  });

  it('reads a link as a URL, unless a hook looks it up', async () => {
    const files = {
      'hugo.toml': PLAIN,
      'content/b.md': page(),
      'content/posts/a.md': page('aliases: [old]', '[near](../b)'),
      'content/posts/b.md': page(),
    };
    const plain = await importedSite(files);
    expect(plain.text('/posts/a/')).toContain('<a href="/posts/b/">near');
    expect(plain.redirects).toEqual(['/posts/old/']);
    const hooked = await importedSite({
      ...files,
      'layouts/_markup/render-link.html': '{{ if eq .Destination "word" }}{{ end }}{{ .Page.GetPage .Destination }}',
      'content/posts/c.md': page('', '[any](Posts/B/) and [a term](word).'),
    });
    expect(hooked.text('/posts/a/')).toContain('<a href="/b/">near');
    expect(hooked.text('/posts/c/')).toContain('<a href="/posts/b/">any</a> and a term.');
  });

  it('takes the menu from the config and from front matter', async () => {
    const { text, warnings } = await importedSite({
      'hugo.toml': `${PLAIN}title = "Birds"\n[[menu.main]]\nname = "Guides"\nweight = 2\n[[menu.main]]\nname = "Start"\nurl = "/"\nweight = 1`,
      'content/a b.md': page('title: Owls\nmenu: { main: { parent: Guides } }'),
    });
    expect(text('/')).toMatch(/Birds[^]*>Start<[^]*href="\/a-b\/"[^>]*>Guides<[^]*Owls/);
    expect(warnings).toEqual([]);
  });

  it('gives headings and terms Hugo’s ids', async () => {
    const { text } = await importedSite({
      'hugo.toml': `${PLAIN}markup.goldmark.parser.autoDefinitionTermID = true`,
      'content/a.md': page('title: A', '`Size`\n: big\n\n## Size\n\n## 1 ⚠️ Care'),
    });
    expect(text('/a/')).toMatch(/<dt id="size">[^]*<h2 id="size-1">[^]*<h2 id="1--care">/);
  });

  it('translates simple shortcodes, and starts the others', async () => {
    const { text, leftOut, warnings } = await importedSite({
      'hugo.toml': `${PLAIN}params.myVersion = "1.2"`,
      'layouts/shortcodes/note.html':
        '<aside{{ with .Get "kind" }} class="{{ . }}"{{ end }}>{{ .Inner | markdownify }}</aside>',
      'layouts/shortcodes/box.html': '<div>{{ partial "box" .Inner }}</div>',
      'layouts/shortcodes/todo.html': '{{ if .Inner }}{{ end }}',
      'content/a.md': page(
        'title: A',
        '{{< note kind="<x>" >}}*hi*{{< /note >}}\n\n{{< box >}}kept{{< /box >}} {{< todo >}}secret{{< /todo >}} v{{< param myVersion >}}',
      ),
    });
    expect(text('/a/')).toMatch(/<aside class="&lt;x&gt;">\s*<em>hi<\/em>[^]*kept[^]*v1\.2/);
    expect(text('/a/')).not.toContain('secret');
    expect(leftOut).toContain('box');
    expect(warnings).toEqual([]);
  });

  it.each(['{{ range .Params }}{{ end }}', '{{ if .Inner }}', '{{ end }}', '{{ .Get 0 | printf "%q" }}', '{% x %}'])(
    'does not translate %s',
    (source) => expect(liquidOf(source)).toBeUndefined(),
  );
});

it('turns images on where the layouts resized them', async () => {
  const files = { 'hugo.toml': PLAIN, 'content/a.md': page(), 'layouts/partials/a.html': '{{ $image.Resize "9x" }}' };
  expect((await importedSite(files)).site.read('publish.config.ts')).toContain('images: true');
});
