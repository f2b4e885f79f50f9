import type { Files } from '../../support/site.js';

export const page = (matter: string, body = ''): string => `---\n${matter}\n---\n${body}`;

/** Each line is a template whose output Jekyll and Pubmap must agree on. */
const LIQUID = String.raw`
{{ site.title }} {{ site.flag }} {{ site.version }} {{ site.missing }} {{ site.baseurl }} {{ site.url }}
{% for p in site.posts %}{{ p.url }} {{ p.id }} {{ p.title }} {{ p.date }} {{ p.slug }} {{ p.path }} {{ p.categories | join: '+' }} {{ p.tags | join: '+' }} {{ p.next.title }};{% endfor %}
{% for c in site.categories %}{{ c[0] }}={{ c[1] | size }}/{{ c | first }}/{{ c.last.first.title }};{% endfor %} {{ site.tags.b.size }} {{ site.tags | size }}
{% assign sorted = site.tags | sort %}{% for t in sorted %}{{ t[0] }};{% endfor %}
{% for c in site.collections %}{{ c.label }} {{ c.docs.size }} {{ c.output }};{% endfor %}
{% for d in site.guides %}{{ d.url }} {{ d.title }} {{ d.kind }} {{ d.collection }} {{ d.relative_path }};{% endfor %}
{% for d in site.people %}{{ d.name }} {{ d.content }};{% endfor %}
{% assign all = site.html_pages | where_exp: 'p', 'p.name != "redirect.html"' | sort: 'url' %}{% for p in all %}{{ p.url }} {{ p.dir }} {{ p.name }};{% endfor %}
{% assign all = site.static_files | sort: 'path' %}{% for f in all %}{{ f.path }} {{ f.extname }} {{ f.basename }};{% endfor %}
{{ site.data.menu[0].name }} {{ site.data.menu | map: 'name' | join: ',' }} {{ site.data.deep.rows[1].b }} {{ site.data.menu.last.on }}
{% for pair in site.data.years %}{{ pair[0] }}:{{ pair[1] }};{% endfor %} {{ site.data.years | size }} {{ site.data.menu | jsonify }}
{{ site.data.menu | where: 'rank', '2' | map: 'name' }} {{ site.data.menu | where: 'rank', nil | size }} {{ site.posts | where: 'tags', 'b' | size }}
{{ site.data.menu | sort: 'rank' | map: 'name' }} {{ site.data.menu | sort: 'rank', 'last' | map: 'name' }} {{ site.data.menu | find: 'name', 'B' | jsonify }}
{{ site.posts | where_exp: 'p', 'p.tags contains "a" and p.title != nil' | size }} {{ site.data.menu | where_exp: 'm', 'm.rank' | size }}
{% assign years = site.posts | group_by_exp: 'p', 'p.date | date: "%Y"' %}{% for y in years %}{{ y.name }}:{{ y.size }};{% endfor %}
{% assign groups = site.data.menu | group_by: 'rank' %}{% for g in groups %}[{{ g.name }}]{{ g.items.size }};{% endfor %}
{{ '/a b/' | relative_url }} {{ 'a' | absolute_url }} {{ '' | absolute_url }} {{ '/' | relative_url }} {{ 'https://a.example/x' | relative_url }} {{ nothing | relative_url }}
{% link about.md %} {% link _guides/first.md %} {% post_url 2020-01-02-My_Doc v1 %} {% link {{ 'raw.txt' }} %}
{{ 'Héllo, W_orld!' | slugify }} {{ 'Héllo, W_orld!' | slugify: 'pretty' }} {{ 'Héllo' | slugify: 'latin' }} {{ 'a "b" -- c' | smartify }} {{ '*a*' | markdownify }}
{{ '<a&"b">' | xml_escape }} {{ '<b>' }} {{ 'a b&c' | cgi_escape }} {{ 'a b' | uri_escape }} {{ ' a  b ' | split: ' ' | size }} {{ 'a b c' | number_of_words }}
{{ 'a,b,c' | split: ',' | array_to_sentence_string }} {{ '' | split: '' | push: 1 | unshift: 2 | join: '' }} {{ '3' | to_integer | plus: 1 }} {{ 'a\b' | replace: '\', '/' }}
{% assign d = site.posts.last.date %}{{ d | date_to_xmlschema }} {{ d | date_to_rfc822 }} {{ d | date_to_string }} {{ d | date: '%s %-d %b' }} {{ site.time | date: '%C' }}
{% include card.html title="A \"b\"" n=site.title %} {{ leaked }} {% assign f = 'card.html' %}{% include {{ f }} title='x' %} {% include_relative raw.txt %}
{{ site.title | | upcase }} {{ site.title junk }} {{ }} {% assign x = {{site.title}} %}{{ x }} {{ site.title | append: '!' junk }} {{ site.title | truncate: 4, '' }}
{% if site.title == 'Blog' && false %}1{% endif %} {% if (site.flag) %}2{% else junk %}3{% endif junk %} {% if nothing != blank %}4{% endif %} {% if '' == empty %}5{% endif %}
{% if site.data.years contains 'x' %}1{% endif %} {% if nothing contains 'x' %}2{% endif %} {% if nothing == site.missing %}3{% endif %} {% if site.title | size > 9 %}4{% endif %}
{% if false and false or true %}1{% else %}2{% endif %} {% unless site.posts.first == site.posts[0] %}3{% endunless %}
{% for i in (1..5) reversed limit:2 offset:1 %}{{ i }}{% endfor %} {% for i in (1..site.posts.size) %}{% cycle 'a', 'b' %}{% endfor %} {% for i in nothing %}{% else %}none{% endfor %}
{% comment %}{% comment %}x{% endcomment %}{% endcomment %}{% raw %}{{ a }} {% b %}{% endraw %} {%- capture c -%} x {%- endcapture -%} [{{ c }}]
{% case site.title %}{% when 'A', 'Blog' %}1{% else %}2{% endcase %} {{ 7 | divided_by: 2 }} {{ 7 | divided_by: 2.0 }} {{ nothing | default: 'd' }} {{ nothing | size }}
{{ site.posts.last.excerpt | strip }} {{ site.posts.first.excerpt | strip_html | strip_newlines }} {{ page.path }} {{ page.url }} {{ page.kind }} {{ jekyll.environment }}
`;

const KRAMDOWN = `* Contents
{:toc}

## <i class="icon"></i> First <code>one</code>

<div class="box">

    <p>*Not* Markdown</p>

<h2>No id</h2>
</div>
*Markdown* again, with http://bare.example/ and <https://linked.example/>, ~one~, [a gap] (/blog/) and [a file](my file.txt).

<section>
    <p>Raw</p>

<div markdown="1">
**Inner**

## 1. Café au lait
</div>
</section>

<!-- <div>

</div> -->

### Second
{: .no_toc}

<span>
[In a span](/blog/about/)
</span>

| no | head |
| at | all |

a | b | c
--- | ---
1 | 2 | 3

Inline $$a_1 < b_2$$ and a note.[^n]

$$
x * y * z
$$

{::comment}Gone{:/comment}

{% highlight ruby linenos %}
def a

  1 < 2
end
{% endhighlight %}

[^n]: The note.
`;

/** A project that uses most of what Jekyll does. */
export const WIDE_PROJECT: Files = {
  '_config.yml': `title: Blog
url: https://example.org
baseurl: /blog
timezone: America/New_York
flag: yes
version: 4.0
permalink: pretty
paginate: 2
paginate_path: /older/:num/
plugins: [jekyll-feed, jekyll-paginate, jekyll-redirect-from, jekyll-seo-tag, jekyll-sitemap]
feed: { categories: [news] }
exclude: [secret, '*.log', publish.config.ts]
include: [_pages]
collections:
  guides: { output: true, sort_by: rank }
  people: {}
defaults:
  - { scope: { path: '' }, values: { kind: any } }
  - { scope: { path: '', type: posts }, values: { layout: post } }
  - { scope: { path: _guides/deep }, values: { kind: deep } }
`,
  '_layouts/base.html': page(
    'colour: red\nsize: 1',
    '<html><head>{% seo %}{% feed_meta %}</head><body>{{ layout.colour }}{{ layout.size }} {{ content }}</body></html>',
  ),
  '_layouts/post.html': page(
    'layout: base\ncolour: blue',
    '<h1>{{ page.title }}</h1>{{ content }}{% for p in site.related_posts %}<a href="{{ p.url | relative_url }}">{{ p.title }}</a> {% endfor %}',
  ),
  '_includes/card.html': "{% assign leaked = 'out' %}<b>{{ include.title }}{{ include.n }}</b>",
  '_data/menu.yml': '- { name: A, rank: 10 }\n- { name: B, rank: 2 }\n- { name: C, name: D }\n',
  '_data/years.yml': "'2021': b\n'2020': a\nx: c\n",
  '_data/deep/rows.csv': 'a,b\n1,2\n3,4\n',
  '_posts/2020-01-02-My_Doc v1.md': page(
    'tags: a b\ncategory: Big Cat',
    'First [one][r].\n\nSecond.\n\n[r]: /blog/about/\n',
  ),
  '_posts/2020-3-4-bare.md': 'No front matter, {{ site.title }}.',
  'news/_posts/2021-05-06-late.md': page(
    'title: Late\ndate: 2021-05-07 01:00:00 +0000\nslug: Other\ntags: [b]\nredirect_from: [/was/, old.html]',
    '{% if true %}One.\n\nTwo.{% endif %}',
  ),
  '_posts/2999-01-01-future.md': page('title: Future'),
  '_posts/2020-01-01-unpublished.md': page('published: false'),
  '_posts/undated.md': page('title: Undated'),
  '_drafts/draft.md': page('title: Draft'),
  '_guides/first.md': page('rank: 2', 'First'),
  '_guides/deep/second-one.md': page('rank: 1\ndate: 2020-01-01\nlayout: base', 'Second'),
  '_guides/plain.txt': page('rank: 3', 'Text'),
  '_guides/picture.svg': '<svg/>',
  '_people/ann.md': page('name: Ann', '*Hi*'),
  '_pages/bare.md': page('permalink: /bare\ndraft: true\nweight: heavy\ndescription: [a]', 'Bare'),
  '_other/hidden.md': page(''),
  'index.html': page(
    'layout: base',
    '{% for p in paginator.posts %}{{ p.title }} {{ p.content }}{% endfor %} {{ paginator.page }}/{{ paginator.total_pages }} {{ paginator.next_page_path }}',
  ),
  'about.md': page('title: About\nlayout: base', KRAMDOWN),
  'away.md': page('redirect_to: https://elsewhere.example/'),
  'liquid.txt': page('', LIQUID),
  'list.json': page('', '{{ site.posts | map: "title" | jsonify }}'),
  'raw.md': '# Raw {{ site.title }}',
  'raw.txt': 'raw {{ site.title }}',
  'data/table.json': '{ not JSON',
  'secretary.md': page(''),
  'sub/secret/kept.md': page('', 'Kept'),
  'sub/a.log': '',
};
