import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { ROOT, siteWith } from '../support/site.js';
import { needTool } from '../support/tools.js';
import { crawl } from './crawl.js';

const shared = (path) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

describe.each([
  { folder: 'mkdocs/docs', pages: 19, redirects: 0 },
  { folder: 'rust-blog/content', pages: 754, redirects: 740 },
])('$folder, unchanged', { timeout: 300_000 }, ({ folder, pages, redirects }) => {
  async function publish(skip, tool?) {
    const source = shared(`sites/${folder}`);
    skip(!fs.existsSync(source), `../shared/sites/${folder} is not here`);
    if (tool) needTool(skip, tool);
    const roots = [{ ...ROOT, source, url: 'https://example.org/sub/' }];
    const site = await siteWith({}, { roots, builtInTheme: true });
    const { ok, diagnostics } = await site.build();
    expect(ok).toBe(true);
    return { site, diagnostics };
  }

  test('the manifest matches the disk', async ({ skip }) => {
    const { site } = await publish(skip);
    const { files } = site.manifest();
    expect(files.filter(({ kind, source }) => kind === 'page' && source?.endsWith('.md'))).toHaveLength(pages);
    expect(files.filter(({ kind }) => kind === 'redirect')).toHaveLength(redirects);
    site.expectManifestMatchesDisk();
  });

  test('the sitemap passes its schema', async ({ skip }) => {
    const { site } = await publish(skip, 'xmllint');
    const schema = shared('standards/sitemap.xsd');
    execFileSync('xmllint', ['--nonet', '--noout', '--schema', schema, site.path('public/sitemap.xml')], {
      stdio: 'pipe',
    });
    expect(site.read('public/sitemap.xml').match(/<loc>https:\/\/example\.org\/sub\//g)).toHaveLength(pages);
  });

  test('linkchecker finds the dead links that Pubmap reported, and no others', async ({ skip }) => {
    const { site, diagnostics } = await publish(skip, 'linkchecker');
    const pageUrls = new Map(site.manifest().files.map((file) => [file.kind !== 'redirect' && file.source, file.url]));
    const reported = diagnostics.flatMap(({ message, file }) => {
      const link = /^no page or file at "(.*)"/.exec(message)?.[1];
      return link ? decodeURI(new URL(link, pageUrls.get(file.split(`${folder}/`)[1])).pathname) : [];
    });
    const { unvisited, missing } = await crawl(site);
    expect(unvisited).toEqual([]);
    expect(new Set(missing)).toEqual(new Set(reported));
  });
});
