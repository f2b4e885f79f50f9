import { setTimeout as sleep } from 'node:timers/promises';
import fs from 'fs-extra';
import { expect, onTestFinished, vi } from 'vitest';
import { watch, type WatchOptions } from '../../src/index.js';
import { TestSite } from './site.js';

export const eventually = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 30_000, interval: 25 });

/** Watches a site until the test ends. Resolves after the first build. */
export async function watching(site: TestSite, options: WatchOptions = {}) {
  const watcher = await watch(site.dir, options);
  onTestFinished(() => watcher.close());
  const results = [];
  let starts = 0;
  watcher.on('build', (result) => results.push(result)).on('start', () => starts++);
  await eventually(() => expect(results).not.toEqual([]));
  // A new watcher may look once more, at places that its first build found.
  await sleep(150);
  return { watcher, results, starts: () => starts };
}

const outputOf = (site: TestSite) => Object.fromEntries(site.list().map((name) => [name, site.read(`public/${name}`)]));

/** Waits until the output and the manifest equal those of a clean build of a copy of the project. */
export async function expectSettled(site: TestSite): Promise<void> {
  const copy = new TestSite(site.path('../clean'));
  fs.removeSync(copy.dir);
  const isWritten = (path: string) => /^[\\/](public|\.pubmap|\.?publish-manifest)/.test(path.slice(site.dir.length));
  await fs.promises.cp(site.dir, copy.dir, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => !isWritten(path),
  });
  expect(await copy.build()).toMatchObject({ ok: true });
  const expected = outputOf(copy);
  await eventually(() => {
    expect(site.read('publish-manifest.json')).toBe(copy.read('publish-manifest.json'));
    expect(outputOf(site)).toEqual(expected);
  });
}
