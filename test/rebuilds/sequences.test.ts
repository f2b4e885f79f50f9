// PUBMAP_SEQUENCES=2000 PUBMAP_SEED=1 npx vitest run test/rebuilds/sequences
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import type { BuildResult } from '../../src/index.js';
import { RandomSite } from '../support/random-site.js';
import { siteWith } from '../support/site.js';
import { buildProject, expectSameAsClean, treeOf } from './clean-build.js';
import { isAltered } from './random-edits.js';
import { setting } from './random.js';

const STEPS = 8;
const first = setting('PUBMAP_SEED', 1);
const seeds = Array.from({ length: setting('PUBMAP_SEQUENCES', 12) }, (_, index) => first + index);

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

test.each(seeds)('random edits with seed %i leave what a clean build does', async (seed) => {
  const site = new RandomSite((await siteWith()).path('../random'), seed);
  let good = 0;
  try {
    for (let step = 0; good <= STEPS && step < 4 * STEPS; step++) {
      site.log.push('BUILD');
      const result = await buildAndTidy(site);
      await expectSameAsClean(site, result, site.options);
      const errors = result.diagnostics.filter(({ severity }) => severity === 'error');
      if (result.ok) good++;
      else if (site.random.chance(0.7)) site.mend(errors.map(({ file }) => file));
      for (let edits = site.random.pick([1, 1, 2, 4]); edits > 0; edits--) site.edit();
    }
  } catch (thrown) {
    (thrown as Error).message += `\nAfter:\n${site.log.slice(site.log.indexOf('BUILD')).join('\n')}`;
    throw thrown;
  }
  expect(good, 'builds that succeeded').toBeGreaterThan(0);
});
