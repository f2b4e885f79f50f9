import { expect } from 'vitest';
import { siteWith } from './site.js';

export const page = (matter: object, body = '') => `---\n${JSON.stringify(matter)}\n---\n${body}`;
export const LIST = '{{ page.title }}:{% for p in page.children %}{{ p.title }}@{{ p.url }} {% endfor %}';
const TEMPLATES = { 'templates/page.liquid': '{{ content }}', 'templates/list.liquid': LIST };

export const posts = (count: number) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, i) => [
      `content/blog/p${i}.md`,
      page({ title: `P${i}`, date: `2024-01-${10 + i}` }, `Body ${i}`),
    ]),
  );

/** A site whose layouts show only a body or a list of children, built without a message. */
export const built = async (files, config?) => {
  const site = await siteWith({ ...TEMPLATES, ...files }, config);
  expect((await site.build()).diagnostics).toEqual([]);
  site.expectManifestMatchesDisk();
  return site;
};
