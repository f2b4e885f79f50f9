import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { siteWith } from '../support/site.js';

test('compiled code is kept for the next start, and is made again if it is damaged', async () => {
  const site = await siteWith({ 'content/a.md': 'Text' });
  const build = () => runCli(['build', '--force'], { cwd: site.dir, env: { XDG_CACHE_HOME: site.path('../cache') } });
  await build();
  const entry = site.path(`../cache/${site.list('../cache').find((name) => name.includes('code-'))}`);
  const { ino } = fs.statSync(entry);
  expect(await build()).toMatchObject({ status: 0, stderr: '' });
  expect(fs.statSync(entry).ino).toBe(ino);

  const damaged = fs.readFileSync(entry).fill(7, 5000, 9000);
  fs.writeFileSync(entry, damaged);
  expect(await build()).toMatchObject({ status: 0, stderr: '' });
  expect(fs.readFileSync(entry).equals(damaged)).toBe(false);
});

test('another project adds the code that it needs, once', async () => {
  const [plain, rich] = [await siteWith({ 'content/a.txt': '' }), await siteWith({ 'content/a.md': '```js\n1\n```' })];
  async function entryAfterBuilding(site) {
    await runCli(['build', '--force'], { cwd: site.dir, env: { XDG_CACHE_HOME: plain.path('../cache') } });
    return fs.statSync(plain.path(`../cache/${plain.list('../cache').find((name) => name.includes('code-'))}`));
  }
  const first = await entryAfterBuilding(plain);
  const second = await entryAfterBuilding(rich);
  expect(second.size).toBeGreaterThan(first.size);
  expect((await entryAfterBuilding(rich)).ino).toBe(second.ino);
});
