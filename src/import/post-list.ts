import type { Move } from './move.js';

const layout = (mark: string) => `---
layout: page
---
{% # Each post up to its "${mark}" mark, or whole if it has none. -%}
{% if page.term %}<a id="{{ page.term | slugify }}"></a>{% endif -%}
{{ content }}
{% assign marks = "' ’ . , : / ( ) " | split: ' ' -%}
{% for post in page.children -%}
{% liquid
  assign text = post.content | replace: '<!-- ${mark} -->', '<!--${mark}-->' | split: '<!--${mark}-->' | first
  assign id = post.title
  for mark in marks
    assign id = id | remove: mark
  endfor
  assign id = id | slugify
  if post.titled
    assign id = post.toc.first.id | default: id
    assign text = text | split: '</h1>' | shift | join: '</h1>'
  endif
-%}
<section>
{% if post.date %}<p class="dateline">{% render 'theme/date', date: post.date %}</p>{% endif %}
<h2 id="{{ id }}"><a href="{{ post.url }}">{{ post.title }}</a></h2>
{{ text | replace: '<h1', '<h2' | replace: '</h1>', '</h2>' | raw }}
</section>
{% endfor -%}
{% if pagination.pages > 1 -%}
<nav class="paging" aria-label="{{ root.words.paging }}">
{% if pagination.previous %}<a class="button" rel="prev" href="{{ pagination.previous }}">{{ root.words.previous }}</a>{% endif %}
{% if pagination.next %}<a class="button" rel="next" href="{{ pagination.next }}">{{ root.words.next }}</a>{% endif %}
</nav>
{% endif -%}
`;

/** Front matter for a list that shows the start of each post, and so has the ids of the headings there. */
export function postList(move: Move, mark: 'more' | 'truncate'): { layout: string; listing: false } {
  move.addTemplate('posts.liquid', layout(mark));
  return { layout: 'posts', listing: false };
}
