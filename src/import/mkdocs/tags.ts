import type { Fields } from '../../text/values.js';
import type { Move } from '../move.js';
import { exactGlob, type OldPage } from '../source-folder.js';
import type { BlogKeys } from './blog.js';

const LAYOUT = `---
layout: page
---
{{ content }}
{% assign marks = "' . , : / ( ) + # & ! ?" | split: ' ' -%}
{% assign tags = pages | map: 'tags' | compact | join: '|' | split: '|' | uniq | sort_natural -%}
{% for tag in tags -%}
{% liquid
  assign id = tag | downcase | replace: ' ', '-'
  for mark in marks
    assign id = id | remove: mark
  endfor
  assign tagged = pages | where: 'tags', tag
-%}
{% if tagged.size > 0 -%}
<h2 id="tag:{{ id }}">{{ tag }}</h2>
<ul>{% for other in tagged %}<li><a href="{{ other.url }}">{{ other.title }}</a></li>{% endfor %}</ul>
{% endif -%}
{% endfor -%}
`;

/** The pages on which Material's `tags` plugin lists each tag with its pages. */
export function addTagLists(move: Move, keys: BlogKeys, plugins: [string, Fields][], pages: readonly OldPage[]): void {
  const options = plugins.find(([name]) => name === 'tags')?.[1];
  if (!options) return;
  const isList = ({ path, body }: OldPage) =>
    path === options.tags_file || /^<!-- *material\/tags\b/m.test(body.replace(/^(`{3,})[^]*?^\1/gm, ''));
  for (const { path } of pages.filter(isList)) {
    move.addTemplate('tag-list.liquid', LAYOUT);
    keys.defaults[exactGlob(path)] = { ...keys.defaults[exactGlob(path)], layout: 'tag-list' };
    move.carry(`The list of tags in ${path}`);
  }
}
