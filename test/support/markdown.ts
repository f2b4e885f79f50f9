import { expect } from 'vitest';
import { type Files, siteWith } from './site.js';

const KEYS = 'attributes callouts cjk definitions diagrams emoji math shortcodes snippets tabs typography wikilinks';

export const ALL_SYNTAX = Object.fromEntries(KEYS.split(' ').map((key) => [key, true]));

/** Builds `body` as content/a.md with no layout, and by default with all syntax on but typography. */
export async function converted(
  body: string,
  files: Files = {},
  markdown: object = { ...ALL_SYNTAX, typography: false },
) {
  const site = await siteWith(
    { 'templates/page.liquid': '{{ content }}', 'content/a.md': body, ...files },
    { markdown },
  );
  const { diagnostics, ok } = await site.build();
  const page = site.exists('public/a/index.html') ? site.read('public/a/index.html') : '';
  const places = diagnostics.map(({ code, file, line }) => `${code} ${file}:${line}`);
  return { site, ok, diagnostics, places, page, html: page.replace(/<link rel[^>]*>\n|<script defer.*\n/g, '').trim() };
}

/** As `converted`, for a body that gets no message. Line ends between tags are dropped. */
export async function htmlOf(...request: Parameters<typeof converted>): Promise<string> {
  const { html, diagnostics } = await converted(...request);
  expect(diagnostics).toEqual([]);
  return html.replace(/>\n+</g, '><');
}
