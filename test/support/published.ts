import { decodeHTMLAttribute } from 'entities/decode';
import { expect } from 'vitest';
import { siteWith } from './site.js';

/** Builds with a layout that adds nothing, so that every link in a page is the author's. */
export async function published(files, config = {}) {
  const site = await siteWith({ 'templates/page.liquid': '{{ content }}', ...files }, config);
  const { ok, diagnostics } = await site.build();
  const links = (path) =>
    [...site.read(`public/${path}`).matchAll(/ (?:href|src|poster|srcset)="(.*?)"/g)].map((match) =>
      decodeHTMLAttribute(match[1]),
    );
  return { site, ok, diagnostics, links };
}

export async function publishedCleanly(files, config = {}) {
  const result = await published(files, config);
  expect(result.diagnostics).toEqual([]);
  return result;
}

export const linksTo = (...links) => links.map((link) => `[x](${link})\n`).join('');
