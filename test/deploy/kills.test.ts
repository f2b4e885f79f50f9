import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { runCli, spawnCli } from '../support/cli.js';
import { siteWith, type TestSite } from '../support/site.js';
import { bare, contentsOf, deployed, WITH_IMMUTABLE } from './deploying.js';
import { contentsAt, type Place, PLACES } from './places/index.js';
import { RECORD } from './s3-server.js';

const KILLS = Number(process.env.PUBMAP_DEPLOY_KILLS ?? 3);
const PAIRS = Number(process.env.PUBMAP_DEPLOY_PAIRS ?? 2);

/** Each version has pages and assets of its own, and changes those that all share. */
async function siteAt(version: number): Promise<TestSite> {
  const site = await siteWith({ 'content/shared.txt': String(version).repeat(300_000) }, WITH_IMMUTABLE);
  for (let number = 0; number < 4; number++) {
    const images = [`assets/logo${number}.${version}.png`, `photos${version}/${number}.png`];
    for (const image of images) site.write(`content/${image}`, image.repeat(2000));
    const body = images.map((image) => `![](/${image})`).join(' ');
    for (const page of [`page${number}`, `only${version}/${number}`]) site.write(`content/${page}.md`, bare(body));
  }
  expect((await site.build()).ok).toBe(true);
  return site;
}

/** Every file is whole, every page has its images, and no file that all versions have is gone. */
async function expectSound(place: Place, versions: Record<string, string>[]) {
  const { 'theirs.txt': theirs, ...live } = await contentsAt(place);
  expect(theirs).toBe('theirs');
  const served = Object.entries(live).filter(([key]) => !/(^|\/)\.pubmap-/.test(key));
  expect(served.filter(([key, text]) => !versions.some((one) => one[key] === text)).map(([key]) => key)).toEqual([]);
  const used = served.flatMap(([, text]) => Array.from(text.matchAll(/src="\/([^"]+)"/g), ([, key]) => key!));
  const lasting = Object.keys(versions[0]!).filter((key) => versions.every((one) => key in one));
  expect([...used, ...lasting].filter((key) => !(key in live))).toEqual([]);
}

/** The place holds the site, and nothing else once a further deploy has removed the retired assets. */
async function expectFinished(place: Place, site: TestSite) {
  expect(await deployed(site, place.target)).toMatchObject({ ok: true, uploaded: [] });
  expect(await contentsAt(place)).toEqual({ ...contentsOf(site, 'public'), 'theirs.txt': 'theirs' });
}

describe.each(Object.entries(PLACES))('%s', (_, open) => {
  async function setUp() {
    const sites = [await siteAt(1), await siteAt(2), await siteAt(3)];
    const place = await open(sites[0]!);
    await place.put('theirs.txt', 'theirs');
    return { sites, place, args: ['deploy', place.target, '--allow-lost', '--json'] };
  }

  test(
    `${KILLS} kills tear and lose nothing, and the next deploy finishes`,
    { timeout: 120_000 + KILLS * 30_000 },
    async () => {
      const { sites, place, args } = await setUp();
      const versions = sites.map((site) => contentsOf(site, 'public'));
      const record = async () => (await place.get(RECORD))?.body.toString();
      /** Resolves when the deploy has taken the lease, since a kill before that tests nothing. */
      async function start(site: TestSite) {
        const before = await record();
        const run = spawnCli(args, { cwd: site.dir });
        await expect.poll(record, { interval: 5 }).not.toBe(before);
        return { ...run, since: performance.now() };
      }
      await deployed(sites[0]!, place.target);
      const whole = await start(sites[1]!);
      expect(await whole.done).toMatchObject({ status: 0 });
      let span = performance.now() - whole.since;

      for (let live = 1, kills = 0; kills < KILLS;) {
        const { child, done } = await start(sites[(live + 1) % 3]!);
        await sleep(Math.random() * span);
        child.kill('SIGKILL');
        await done;
        await place.settle?.();
        // Only a kill that came before the deploy's end counts.
        if ((await record())!.includes('"lease"')) kills++;
        else span *= 0.8;
        await expectSound(place, versions);
        // The next deploy goes back, repeats or goes on.
        live = Math.floor(Math.random() * 3);
        expect(await deployed(sites[live]!, place.target, { allowLost: true })).toMatchObject({ ok: true });
        await expectFinished(place, sites[live]!);
      }
    },
  );

  test(`${PAIRS} pairs that start together take turns`, { timeout: 120_000 + PAIRS * 30_000 }, async () => {
    const { sites, place, args } = await setUp();
    let live: TestSite | undefined;
    for (let round = 0; round < PAIRS; round++) {
      const pair = sites.filter((site) => site !== live).slice(0, 2);
      const runs = await Promise.all(pair.map((site) => runCli(args, { cwd: site.dir })));
      expect(runs).toMatchObject([{ status: 0 }, { status: 0 }]);
      const shared = (await place.get('shared.txt'))!.body.toString();
      live = pair.find((site) => site.read('public/shared.txt') === shared)!;
      await expectFinished(place, live);
    }
  });
});
