import { expect } from 'vitest';
import { deploy } from '../../src/deploy/deploy.js';
import type { DeployOptions } from '../../src/deploy/types.js';
import { loadConfig } from '../../src/index.js';
import { LocatedManifest } from '../../src/manifest/locate.js';
import { readManifest } from '../../src/manifest/read.js';
import { ROOT, type TestSite } from '../support/site.js';
import { RECORD } from './s3-server.js';

export const HOST = ROOT.url;

/** The assets under `assets/` are cached as fingerprinted ones are. */
export const WITH_IMMUTABLE = {
  roots: [{ ...ROOT, headers: { 'assets/**': { 'Cache-Control': 'public, max-age=31536000, immutable' } } }],
};

export const bare = (body: string, matter = '') => `---\nlayout: false\n${matter}\n---\n${body}`;

/** Deploys the last build in this process. */
export async function deployed(site: TestSite, target: string, options: DeployOptions = {}) {
  const config = await loadConfig(site.dir);
  const located = new LocatedManifest(await readManifest(config.manifest), config.manifest);
  return deploy(target.startsWith('.') ? site.path(target) : target, { located, config }, options);
}

/** Builds and deploys, and expects both to succeed. */
export async function publish(site: TestSite, target: string, options: DeployOptions = {}) {
  expect((await site.build()).ok).toBe(true);
  const result = await deployed(site, target, options);
  expect(result.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return result;
}

export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

/** Each file below a folder with its text, but for the record. */
export const contentsOf = (site: TestSite, folder: string) =>
  Object.fromEntries(
    site.list(folder).flatMap((name) => (name === RECORD ? [] : [[name, site.read(`${folder}/${name}`)]])),
  );
