import { expect, test } from 'vitest';
import { runCli, spawnCli } from '../support/cli.js';
import { ROOT, siteWith } from '../support/site.js';

/** With HOLD set, a build says "holding" and stays in its first transform until there is a file named "go". */
const HOLDING_CONFIG = `
import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
async function transform() {
  if (process.env.HOLD) console.error('holding');
  while (process.env.HOLD && !existsSync('go')) await setTimeout(20);
}
export default { roots: [${JSON.stringify(ROOT)}], plugins: [{ name: 'hold', transform }] };`;

async function heldBuild(...args: string[]) {
  const site = await siteWith({ 'content/index.md': '# Home', 'content/a.md': 'A' }, HOLDING_CONFIG);
  const held = spawnCli(['build', ...args], { cwd: site.dir, env: { HOLD: '1' } });
  await expect.poll(() => held.output.stderr).toContain('holding');
  return { site, held };
}

const posixTest = test.skipIf(process.platform === 'win32');

posixTest.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
] as const)('%s ends even a stuck build with %i, and the next build is whole', async (signal, code) => {
  const { site, held } = await heldBuild('--json');
  held.child.kill(signal);
  const { status, stdout, stderr } = await held.done;
  expect(status).toBe(code);
  expect(JSON.parse(stdout)).toMatchObject({ ok: false, diagnostics: [{ code: 'interrupted' }] });
  expect(stderr).not.toMatch(/^\s+at /m);
  expect((await runCli(['build'], { cwd: site.dir })).status).toBe(0);
  site.expectManifestMatchesDisk();
});

posixTest('Ctrl-C ends a config that loops for ever', async () => {
  const site = await siteWith({}, `import fs from 'node:fs'; fs.writeSync(2, 'looping'); for (;;);`);
  const { child, output, done } = spawnCli(['build'], { cwd: site.dir });
  await expect.poll(() => output.stderr).toContain('looping');
  child.kill('SIGINT');
  expect((await done).signal).toBe('SIGINT');
});

test('a second build says whom it waits for, and takes its turn', async () => {
  const { site, held } = await heldBuild();
  const second = spawnCli(['build'], { cwd: site.dir });
  await expect.poll(() => second.output.stderr).toMatch(new RegExp(`^Waiting .*\\b${held.child.pid}\\b`));
  site.write('go', '');
  expect([(await held.done).status, (await second.done).status]).toEqual([0, 0]);
  site.expectManifestMatchesDisk();
});

posixTest('Ctrl-C ends a build that waits', async () => {
  const { site } = await heldBuild();
  const second = spawnCli(['build'], { cwd: site.dir });
  await expect.poll(() => second.output.stderr).toContain('Waiting');
  second.child.kill('SIGINT');
  expect((await second.done).status).toBe(130);
});
