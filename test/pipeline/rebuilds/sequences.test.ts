// PUBMAP_SEQUENCES=2000 PUBMAP_SEED=1 npx vitest run test/pipeline/rebuilds/sequences
import { posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { BuildResult } from '../../../src/index.js';
import { type EditGroup, RandomSite, SOURCE_GROUPS } from '../../support/random-site.js';
import { siteWith } from '../../support/site.js';
import { buildProject, expectSameAsClean, treeOf } from './clean-build.js';
import { isAltered } from './edits/mishaps.js';
import { setting } from './random.js';
import { WatchedBuilds } from './watched-builds.js';

const STEPS = 8;
const first = setting('PUBMAP_SEED', 1);
const seeds = Array.from({ length: setting('PUBMAP_SEQUENCES', 8) }, (_, index) => first + index);

/** An output that was altered and then orphaned is kept on purpose. Its owner is told, and deletes it. */
async function buildAndTidy(site: RandomSite): Promise<BuildResult> {
  const result = await buildProject(site.dir, site.options);
  const kept = result.diagnostics.filter(({ code }) => code === 'altered');
  for (const { file } of kept) {
    expect(isAltered(site.read(file!)), `${file} was altered`).toBe(true);
    site.remove(file!);
    const isEmpty = (folder: string) => Object.keys(treeOf(site.path(folder))).length === 0;
    for (let at = posix.dirname(file!); at !== 'public' && isEmpty(at); at = posix.dirname(at)) site.remove(at);
  }
  return kept.length > 0 ? buildProject(site.dir, site.options) : result;
}

/** Edits and builds in turn, and compares each build with a clean one. */
async function runSequence(site: RandomSite, build: () => Promise<BuildResult>, groups?: EditGroup[]): Promise<void> {
  const { random, log } = site;
  let good = 0;
  try {
    for (let step = 0; good <= STEPS && step < 4 * STEPS; step++) {
      log.push('BUILD');
      const result = await build();
      await expectSameAsClean(site, result, site.options);
      const errors = result.diagnostics.filter(({ severity }) => severity === 'error');
      if (result.ok) good++;
      else if (random.chance(0.7)) site.mend(errors.map(({ file }) => file));
      const chosen: EditGroup[] | undefined = random.chance(0.3) ? ['bodies'] : groups;
      for (let edits = random.pick([1, 1, 2, 4]); edits > 0; edits--) site.edit(chosen);
    }
  } catch (thrown) {
    (thrown as Error).message += `\nAfter:\n${log.slice(log.indexOf('BUILD')).join('\n')}`;
    throw thrown;
  }
  expect(good, 'builds that succeeded').toBeGreaterThan(0);
}

async function siteOf(seed: number, salt: number): Promise<RandomSite> {
  const site = new RandomSite((await siteWith()).path('../random'), seed * 2 + salt);
  // The store is appended to only when few of its records have changed.
  if (seed % 4 === 0) site.fill();
  return site;
}

describe.each(seeds)('random edits with seed %i leave what a clean build does', (seed) => {
  test('in builds that share only the disk', async () => {
    const site = await siteOf(seed, 0);
    await runSequence(site, () => buildAndTidy(site));
  });

  test("in a watcher's builds", async () => {
    const site = await siteOf(seed, 1);
    const { random, log } = site;
    const watched = new WatchedBuilds(site);
    async function build(): Promise<BuildResult> {
      if (random.chance(0.2)) {
        const options = { drafts: random.chance(0.3) };
        log.push(`ONE-SHOT ${JSON.stringify(options)}`);
        await expectSameAsClean(site, await buildProject(site.dir, options), options);
        if (random.chance()) site.edit(SOURCE_GROUPS);
      }
      return watched.build({}, random.chance(0.15));
    }
    await runSequence(site, build, SOURCE_GROUPS);
  });
});
