import { expect } from 'vitest';
import type { UserRoot } from '../../src/index.js';
import { type Files, ROOT, siteWith, type TestSite } from '../support/site.js';

export const page = (matter: string, body = ''): string => `---\n${matter}\n---\n${body}`;

/** A site whose `files` are in its one root. */
export const contentSite = (files: Files, root: Partial<UserRoot> = {}): Promise<TestSite> =>
  siteWith(Object.fromEntries(Object.entries(files).map(([path, text]) => [`content/${path}`, text])), {
    roots: [{ ...ROOT, ...root }],
  });

/** Builds, and gives the output path and the URL of each source, less the default host. */
export async function placesOf(site: TestSite): Promise<Record<string, [path: string, url: string]>> {
  expect((await site.build()).diagnostics).toEqual([]);
  site.expectManifestMatchesDisk();
  const files = site.manifest().files.filter(({ source, kind }) => source && kind !== 'redirect');
  return Object.fromEntries(files.map(({ source, path, url }) => [source, [path, url.replace(ROOT.url, '/')]]));
}
