import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { expect } from 'vitest';
import { type Files, ROOT, siteWith } from '../../support/site.js';

const inProject = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

export const page = (matter: object, body = '') => `---\n${JSON.stringify(matter)}\n---\n${body}`;

/** A site in the built-in theme, built with no message. `root` goes over the default root. */
export async function themed(files: Files, root = {}, config = {}) {
  const site = await siteWith(files, { builtInTheme: true, roots: [{ ...ROOT, ...root }], ...config });
  expect((await site.build()).diagnostics).toEqual([]);
  return site;
}

/** A copy of the example site, built with no message. */
export async function exampleSite() {
  const site = await siteWith({}, fs.readFileSync(inProject('publish.config.ts'), 'utf8'));
  fs.copySync(inProject('example-site'), site.path('example-site'));
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  return site;
}

/** The first element that starts with `opening`, which must hold none of its own kind. */
export function part(html: string, opening: string): string {
  const start = html.indexOf(opening);
  return start === -1 ? '' : html.slice(start, html.indexOf(`</${/\w+/.exec(opening)![0]}>`, start));
}

export const linksIn = (html: string) => [...html.matchAll(/<a [^>]*?href="(.*?)"/g)].map(([, link]) => link);
