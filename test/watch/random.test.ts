import { setTimeout as sleep } from 'node:timers/promises';
import fs from 'fs-extra';
import { test } from 'vitest';
import { siteWith, type TestSite } from '../support/site.js';
import { expectSettled, watching } from '../support/watching.js';

const FIRST_SEED = Number(process.env.WATCH_SEED ?? 1);
const SEQUENCES = Number(process.env.WATCH_SEQUENCES ?? 3);
const FOLDERS = ['a', 'b', 'c', 'a/x', 'b/y'];

function randomFrom(seed: number) {
  const below = (limit: number) =>
    Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  return { below, pick: <T>(items: T[]) => items[below(items.length)] };
}

function operationsOn(site: TestSite, { below, pick }: ReturnType<typeof randomFrom>) {
  const text = () => `---\ntitle: T${below(2)}\n---\nBody ${below(1e6)} [link](/a/p${below(3)}.md)\n`;
  const page = () => `content/${pick(FOLDERS)}/p${below(3)}.md`;
  const folder = () => `content/${pick(['a', 'b', 'c'])}`;
  const isFolder = (path: string) => site.exists(path) && fs.statSync(site.path(path)).isDirectory();
  return [
    () => site.write(page(), text()),
    () => site.write(page(), text()),
    () => site.remove(page()),
    function atomicSave(path = page()) {
      site.write(`${path}.tmp`, text());
      fs.renameSync(site.path(`${path}.tmp`), site.path(path));
    },
    function renameFolder(from = folder(), to = folder()) {
      if (from !== to && site.exists(from)) site.rename(from, to);
    },
    function swapFolders(one = folder(), other = folder()) {
      if (one === other || !site.exists(one) || !site.exists(other)) return;
      site.rename(one, 'content/swap');
      site.rename(other, one);
      site.rename('content/swap', other);
    },
    function recreateFolder(path = folder()) {
      site.remove(path);
      site.write(`${path}/p0.md`, text());
    },
    function swapFileAndFolder(path = 'content/thing') {
      const wasFolder = isFolder(path);
      site.remove(path);
      site.write(wasFolder ? path : `${path}/p.md`, text());
    },
    function relink() {
      site.remove('content/linked');
      site.symlink(`../outside/${pick(['one', 'two'])}`, 'content/linked');
    },
    () => site.write(`outside/${pick(['one', 'two'])}/p.md`, text()),
    () => site.write('templates/part.liquid', `Part ${below(1e6)}`),
    () => site.configure({ site: { title: `Site ${below(1e6)}` } }),
  ];
}

const START = {
  'templates/page.liquid': '{{ site.title }} {% render "part" %} {{ content }} {{ page.next.title }} {{ pages.size }}',
  'templates/part.liquid': 'Part',
  'content/index.md': 'Home',
  'outside/one/p.md': 'One',
  'outside/two/p.md': 'Two',
};

test.each(Array.from({ length: SEQUENCES }, (_, index) => FIRST_SEED + index))(
  'random operations settle to a clean build, seed %i',
  async (seed) => {
    const site = await siteWith(START);
    const random = randomFrom(seed * 7919);
    const operations = operationsOn(site, random);
    await watching(site);
    for (let round = 0; round < 4; round++) {
      for (let step = 0; step < 8; step++) {
        random.pick(operations)();
        if (random.below(2)) await sleep(random.below(60));
      }
      await expectSettled(site);
    }
    // Once the watcher is idle only an event can wake it, so this shows that no folder has gone blind.
    const pages = [...site.list('content').map((name) => `content/${name}`), 'content/linked/p.md'];
    for (let probe = 0; probe < 2; probe++) {
      await sleep(2400);
      const path = random.pick(pages.filter((name) => name.endsWith('.md') && site.exists(name)));
      site.write(probe ? path : path.replace(/\w+\.md$/, 'probe.md'), `Probe ${probe}`);
      await expectSettled(site);
    }
  },
);

test('1,000 files at once, with edits during the build, and then none', async () => {
  const site = await siteWith(START);
  await watching(site);
  for (let index = 0; index < 1000; index++) site.write(`content/many/${index % 10}/p${index}.md`, `Page ${index}`);
  for (let edit = 0; edit < 20; edit++) {
    await sleep(30);
    site.write(`content/many/0/p${edit * 10}.md`, `Edit ${edit}`);
  }
  await expectSettled(site);
  site.remove('content/many');
  await expectSettled(site);
});
