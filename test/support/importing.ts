import { expect } from 'vitest';
import { importSite } from '../../src/import/import-site.js';
import { type Files, siteWith } from './site.js';

/** Another generator's project: these files, and nothing of Pubmap's. */
export async function oldProject(files: Files) {
  const site = await siteWith(files, '');
  site.remove('publish.config.ts');
  return site;
}

/** Imports a project, and builds it. `urls` are the paths of its pages, and `text` reads any output by its URL's path. */
export async function importedSite(files: Files, options: { from?: string; url?: string } = {}) {
  const site = await oldProject(files);
  const report = await importSite(site.dir, { url: 'https://example.org/', ...options });
  expect(report.diagnostics).toEqual([]);
  const result = await site.build();
  expect(result.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const { roots, files: outputs } = site.manifest();
  const byPath = new Map(outputs.map((file) => [decodeURIComponent(new URL(file.url, 'http://host').pathname), file]));
  const ofKind = (kind: string) => [...byPath].flatMap(([path, file]) => (file.kind === kind ? [path] : [])).sort();
  function text(path: string): string {
    expect([...byPath.keys()]).toContain(path);
    const file = byPath.get(path)!;
    return site.read(`${roots.find(({ name }) => name === file.root)!.output}/${file.path}`);
  }
  return {
    site,
    report,
    text,
    urls: ofKind('page'),
    redirects: ofKind('redirect'),
    all: [...byPath.keys()].sort(),
    warnings: result.diagnostics.filter(({ severity }) => severity === 'warning'),
    leftOut: report.leftOut.map(({ what }) => what).join('\n'),
  };
}
