import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { acquireLock } from '../../../src/output/lock.js';
import { runCli, spawnCli } from '../../support/cli.js';
import { ROOT, siteWith } from '../../support/site.js';

const LOCK = '.publish-manifest.json.lock';

/** Each build logs when it starts and stops working on the page. With HOLD set it never stops. */
const LOGGING_CONFIG = `
import { appendFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
async function transform({ path }) {
  if (path !== 'index.html') return;
  appendFileSync('log', 'in ');
  await setTimeout(process.env.HOLD ? 1e6 : 150);
  appendFileSync('log', 'out ');
}
export default { roots: [${JSON.stringify(ROOT)}], plugins: [{ name: 'log', transform }] };`;

const loggingSite = () => siteWith({ 'content/index.md': '# Home', log: '' }, LOGGING_CONFIG);

function age(file: string, seconds: number): void {
  const then = new Date(Date.now() - seconds * 1000);
  fs.utimesSync(file, then, then);
}

test('builds that wait name the holder, and take turns once it is killed', async () => {
  const site = await loggingSite();
  const holder = spawnCli(['build'], { cwd: site.dir, env: { HOLD: '1' } });
  await expect.poll(() => site.read('log')).toBe('in ');
  const waiting = [1, 2, 3].map(() => spawnCli(['build', '--force'], { cwd: site.dir }));
  for (const { output } of waiting) await expect.poll(() => output.stderr).toContain(`process ${holder.child.pid} on`);
  expect(site.read('log')).toBe('in ');
  holder.child.kill('SIGKILL');
  for (const { done } of waiting) expect((await done).status).toBe(0);
  expect(site.read('log')).toBe('in in out in out in out ');
  expect(site.list('.').filter((name) => name.includes('.lock'))).toEqual([]);
  site.expectManifestMatchesDisk();
});

test('two builds in one process take turns, and the second has nothing to do', async () => {
  const site = await siteWith({ 'content/index.md': '# Home' });
  const results = await Promise.all([site.build(), site.build()]);
  expect(results.map(({ rendered }) => rendered).sort()).toEqual([0, 1]);
});

test('the lock of another machine holds until it has been silent for long', async () => {
  const site = await siteWith({ [LOCK]: JSON.stringify({ pid: 7, host: 'elsewhere' }) });
  const holders: string[] = [];
  const building = site.build({ onWait: (holder) => holders.push(holder) });
  await expect.poll(() => holders).toEqual(['process 7 on elsewhere']);
  age(site.path(LOCK), 60);
  expect((await building).ok).toBe(true);
});

test.skipIf(process.platform !== 'linux')(
  'a later process with the number of the holder is not the holder',
  async () => {
    const site = await siteWith();
    await acquireLock(site.path(LOCK)).then((unlock) => {
      const holder = JSON.parse(site.read(LOCK));
      unlock();
      site.write(LOCK, JSON.stringify({ ...holder, started: '1' }));
    });
    expect((await site.build({ onWait: () => expect.unreachable() })).ok).toBe(true);
  },
);

test.each(['', '{"pid":', 'null', '{"pid":-1}'])('a lock that holds %j is taken over', async (text) => {
  const site = await siteWith({ [LOCK]: text, [`${LOCK}.break`]: '' });
  for (const file of [LOCK, `${LOCK}.break`]) age(site.path(file), 10);
  expect((await site.build()).ok).toBe(true);
  expect([LOCK, `${LOCK}.break`].filter(site.exists)).toEqual([]);
});

test.skipIf(process.platform === 'win32')('a dangling symlink in place of the lock is taken over', async () => {
  const site = await siteWith();
  site.symlink('nowhere', LOCK);
  fs.lutimesSync(site.path(LOCK), 1, 1);
  expect((await site.build({ signal: AbortSignal.timeout(20_000) })).ok).toBe(true);
});

test('a failed build gives the lock up', async () => {
  const site = await siteWith({ 'content/index.md': '---\ntitle: [\n---' });
  expect((await runCli(['build'], { cwd: site.dir })).status).toBe(1);
  expect(site.exists(LOCK)).toBe(false);
});
