// PUBMAP_KILLS=200 npx vitest run test/pipeline/rebuilds/crashes
import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CLI, runCli, spawnCli } from '../../support/cli.js';
import { siteWith, TestSite } from '../../support/site.js';
import { expectSameAsClean, treeOf } from './clean-build.js';
import { buildByCommand, expectRecovery, expectWholeAfter, writeVersion } from './interrupted.js';
import { Random, setting } from './random.js';

const MISHAP = JSON.stringify(fileURLToPath(new URL('mishap.cjs', import.meta.url)));
/** About as many changes to the disk as a build of one version makes. */
const CHANGES = 60;
const ROUNDS = 4;

const posixTest = test.skipIf(process.platform === 'win32');
const seedsFor = (rounds: number) =>
  Array.from({ length: Math.ceil(rounds / ROUNDS) }, (_, index) => setting('PUBMAP_SEED', 1) + index);

/** Makes a mishap in a build, and says whether it came before the build's end. */
type Mishap = (site: TestSite, random: Random) => Promise<boolean>;

const buildWith = (site: TestSite, mishap: string) =>
  runCli(['build'], { cwd: site.dir, env: { MISHAP: mishap, NODE_OPTIONS: `--require ${MISHAP}` } });

const killInAChange: Mishap = async (site, random) =>
  (await buildWith(site, `kill ${1 + random.below(CHANGES)}`)).signal === 'SIGKILL';

const killAfterAWhile: Mishap = async (site, random) => {
  const { child, done } = spawnCli(['build'], { cwd: site.dir });
  const delay = random.below(30);
  const watcher = fs.watch(site.dir, (_, name) => {
    if (name?.endsWith('.journal')) void sleep(delay).then(() => child.kill('SIGKILL'));
  });
  const { signal } = await done;
  watcher.close();
  return signal === 'SIGKILL';
};

const failAChange: Mishap = async (site, random) => {
  const { status, stderr } = await buildWith(site, `${random.pick(['fail', 'full'])} ${1 + random.below(CHANGES)}`);
  expect([0, 1], stderr).toContain(status);
  expect(stderr).not.toMatch(/^\s+at |\[unexpected\]/m);
  return stderr.includes('mishap');
};

async function survive(seed: number, mishaps: Mishap[]): Promise<void> {
  const [site, random] = [await siteWith(), new Random(seed)];
  for (let round = 1; round <= ROUNDS; round++) {
    do writeVersion(site, random);
    while (!(await expectWholeAfter(site, () => random.pick(mishaps)(site, random))));
    // The build that should recover may be the next victim.
    if (round < ROUNDS && random.chance(0.25)) continue;
    if (random.chance(0.5)) writeVersion(site, random);
    if (random.chance(0.2)) site.remove('.pubmap');
    await expectRecovery(site);
  }
}

posixTest.each(seedsFor(setting('PUBMAP_KILLS', 4)))('builds that are killed recover, with seed %i', (seed) =>
  survive(seed, [killInAChange, killInAChange, killInAChange, killAfterAWhile]),
);

test.each(seedsFor(setting('PUBMAP_FAILURES', 4)))('builds in which a write fails recover, with seed %i', (seed) =>
  survive(seed, [failAChange]),
);

test.each(['unlinkSync', 'rmdirSync'] as const)('an orphan that outlasts a failed %s goes next time', async (call) => {
  const site = await siteWith({ 'content/index.md': 'Home', 'content/old.md': 'Old' });
  await site.build();
  site.remove('content/old.md');
  const real = fs[call];
  const spy = vi.spyOn(fs, call).mockImplementation((path) => {
    if (!/old(.index\.html)?$/.test(String(path))) return real(path);
    throw Object.assign(new Error('I/O error'), { code: 'EIO', syscall: call });
  });
  const { ok } = await site.build().finally(() => spy.mockRestore());
  expect(ok, 'only a file that stays is a fault').toBe(call === 'rmdirSync');
  await expectSameAsClean(site, await site.build());
});

posixTest('Ctrl-C in the midst of writing stops early, and leaves no temporary file and no lock', async () => {
  const site = await siteWith({ 'content/index.md': '[Broken](nowhere.md)' });
  for (let page = 0; page < 600; page++) site.write(`content/${page}.md`, 'Text');
  site.write('templates/page.liquid', '{% for i in (1..2000) %}{% assign x = i %}{% endfor %}{{ content }}');
  const { child, done } = spawnCli(['build'], { cwd: site.dir });
  await expect.poll(() => site.exists('public'), { interval: 2 }).toBe(true);
  child.kill('SIGINT');
  expect((await done).status).toBe(130);
  expect(site.list().length).toBeLessThan(600);
  expect(site.list('.').filter((name) => /\.(tmp|lock)$/.test(name))).toEqual([]);
  site.write('templates/page.liquid', '{{ content }}');
  for (let page = 0; page < 600; page += 2) site.remove(`content/${page}.md`);
  await expectRecovery(site);
});

test('a really full file system is an error that says so, and loses nothing', async ({ skip }) => {
  const disk = (await siteWith()).path('../disk');
  fs.ensureDirSync(disk);
  const isMounted = spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=4m', 'tmpfs', disk]).status === 0;
  skip(!isMounted, 'needs the right to mount a tmpfs');
  onTestFinished(() => void spawnSync('umount', [disk]));
  // The project is on the small disk, and the clean build beside it is not.
  const [site, random] = [new TestSite(disk), new Random(1)];
  site.configure({});
  writeVersion(site, random);
  await expectRecovery(site);

  for (const freePages of [0, 1, 3, 8]) {
    writeVersion(site, random);
    site.write('content/grown.txt', 'x'.repeat(60_000 + freePages));
    expect(() => site.write('.pubmap/filler', Buffer.alloc(5_000_000))).toThrow(/ENOSPC/);
    fs.truncateSync(site.path('.pubmap/filler'), fs.statSync(site.path('.pubmap/filler')).size - freePages * 4096);
    const { ok, diagnostics } = await expectWholeAfter(site, () => buildByCommand(site));
    expect(ok).toBe(false);
    expect(JSON.stringify(diagnostics)).toContain('the disk is full');
    expect(Object.keys(treeOf(disk)).filter((name) => /\.(tmp|lock)$/.test(name))).toEqual([]);
    site.remove('.pubmap/filler');
    site.remove('content/grown.txt');
    await expectRecovery(site);
  }
});

posixTest('a file past the size limit of the process keeps its last output', async () => {
  const site = await siteWith({ 'content/index.md': '[Broken](nowhere.md)', 'content/large.bin': 'small' });
  await buildByCommand(site);
  site.write('content/large.bin', Buffer.alloc(2_000_000));
  const limited = ['-c', 'ulimit -f 500 && exec "$@"', 'sh', process.execPath, CLI, 'build'];
  const { status, stderr } = spawnSync('sh', limited, { cwd: site.dir, encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('larger than this system allows')]);
  expect(site.read('public/large.bin')).toBe('small');
  site.expectManifestMatchesDisk();
  await expectRecovery(site);
});
