import { posix } from 'node:path';
import { styled } from '../../site/name-styles.js';
import { compareText } from '../../text/order.js';
import { type Fields, isFields } from '../../text/values.js';
import type { ConfigFields } from '../config-text.js';
import { asFields, asList, asText, asTexts } from '../project.js';
import type { OldPage } from '../source-folder.js';
import { type OldSite, routeOf } from './content.js';

/** A plugin's folder and pages, its path from the site's top, and the start of its root's patterns. */
export interface Content {
  source: string;
  route: string;
  prefix: string;
  pages: readonly OldPage[];
}

const TAG_INDEX = `---
layout: page
---
{% assign tags = page.children | sort_natural: 'title' -%}
{% for tag in tags -%}
{% assign letter = tag.title | slice: 0 | upcase -%}
{% if letter != above %}{% assign above = letter %}<h2 id="{{ letter }}">{{ letter }}</h2>{% endif %}
<a class="button" href="{{ tag.url }}">{{ tag.title }} <small>{{ tag.children.size }}</small></a>
{% endfor -%}
`;

/** `defaults` for the list of tags, which has a heading for each letter. */
export function tagIndex({ move }: OldSite): ConfigFields {
  move.addTemplate('tag-index.liquid', TAG_INDEX);
  return { 'tags/_index.md': { layout: 'tag-index', listing: false } };
}

const kebab = (term: string) => styled(term, ['kebab']);

const pathBelow = (options: Fields, key: string, usual: string) =>
  `/${routeOf(asText(options[key]) ?? usual).slice(0, -1)}`;

const ended = ({ urlStyle }: OldSite, path: string) => (urlStyle === 'directory' ? `${path}/` : path);

function definitionsIn({ project }: OldSite, file: string): Fields {
  return project.isFile(file) ? asFields(project.data(file)) : {};
}

/** The taxonomy for a plugin's tags, if any page has one. A tag with a `permalink` of its own gets a redirect from there. */
export function tagsOf(
  site: OldSite,
  { source, route, prefix, pages }: Content,
  options: Fields,
): object[] | undefined {
  const shown = pages.filter(({ matter }) => matter.draft !== true);
  const tags = shown.flatMap(({ matter }) => asList(matter.tags));
  if (tags.length === 0) return undefined;
  const index = pathBelow(options, 'tagsBasePath', 'tags');
  const defined = definitionsIn(site, `${source}/${asText(options.tags) ?? 'tags.yml'}`);
  const names = new Set(asTexts(tags));
  // Tags that differ only in case share the page of the spelling that sorts first.
  const spellings = new Map(
    [...names]
      .sort(compareText)
      .reverse()
      .map((name) => [name.toLowerCase(), name]),
  );
  for (const tag of [...names, ...tags.filter(isFields)]) {
    const name = typeof tag === 'string' ? tag : '';
    const own = asText(asFields(name ? defined[name] : tag).permalink) ?? kebab(name);
    const [from, to] = [own, kebab(spellings.get(name.toLowerCase()) ?? '')].map((path) =>
      posix.join('/', route, index, path),
    );
    if (from !== to) site.moved.push([from!, to!]);
  }
  return [{ key: 'tags', path: ended(site, `${prefix}${index}/:{term|kebab}`), index: ended(site, prefix + index) }];
}

/** The taxonomy for a blog's authors, if they are listed in a file. */
export function authorsOf(site: OldSite, { source, route, prefix, pages }: Content, options: Fields): object[] {
  const authors = Object.entries(definitionsIn(site, `${source}/${asText(options.authorsMapPath) ?? 'authors.yml'}`));
  if (authors.length === 0) return [];
  const index = pathBelow(options, 'authorsBasePath', 'authors');
  const named = new Set(pages.flatMap(({ matter }) => (matter.draft === true ? [] : asTexts(matter.authors))));
  for (const [key, author] of authors) {
    const { page } = asFields(author);
    // An author with no post has no page here.
    const paths = [asText(asFields(page).permalink) ?? kebab(key), named.has(key) ? kebab(key) : ''];
    const [from, to] = paths.map((path) => posix.join('/', route, index, path));
    if (page && from !== to) site.moved.push([from!, to!]);
  }
  return [{ key: 'authors', path: ended(site, `${prefix}${index}/:{term|kebab}`), index: ended(site, prefix + index) }];
}
