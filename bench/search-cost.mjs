#!/usr/bin/env node
// What search adds to a site: to a clean build, to a save, to a deploy and to a reader's download.
//
//   search-cost.mjs DIR [RUNS]
//
// DIR is the "pubmap" folder of a generated site, with a page content/s0/p42.md. Its config is left as it is.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch } from '../dist/index.js';
import { searchIn, withTab } from './browser.mjs';
import { formatMs, measure, median, printTable } from './measure.mjs';
import { cleanBuild, PUBMAP } from './tools.mjs';

const [dir, runs] = [resolve(process.argv[2]), Number(process.argv[3] ?? 3)];
const SOURCE = join(dir, 'content/s0/p42.md');
const QUERIES = ['4242', 'lantern', 'lantrn', 'copper harbour window'];
const SAVES = 9;

const configs = { off: 'publish.config.ts', on: 'search.config.ts' };
fs.writeFileSync(
  join(dir, configs.on),
  `import config from './${configs.off}';
export default { ...config, roots: config.roots.map((root) => ({ ...root, search: true })) };\n`,
);
const build = (key) => [...PUBMAP, 'build', '--json', '--config', configs[key]];
const original = fs.readFileSync(SOURCE, 'utf8');
const digests = () =>
  new Map(JSON.parse(fs.readFileSync(join(dir, 'publish-manifest.json'))).files.map((file) => [file.url, file.sha256]));

/** From writing a new word in a page to the end of the watcher's build, index and manifest included. */
async function timeSaves(key) {
  const watcher = await watch(join(dir, configs[key]));
  let built;
  watcher.on('build', ({ rendered }) => rendered > 0 && built?.());
  const next = () => new Promise((done) => (built = done));
  const samples = [];
  try {
    await watcher.rebuild();
    for (let count = 0; count < SAVES + 2; count++) {
      await sleep(300);
      const [start, cpu, done] = [performance.now(), process.cpuUsage(), next()];
      fs.writeFileSync(SOURCE, `${original}\nzebra${'abcdefghijklm'[count]}\n`);
      await done;
      const { user, system } = process.cpuUsage(cpu);
      samples.push({ ms: performance.now() - start, cpu: (user + system) / 1000 });
    }
  } finally {
    await watcher.close();
    fs.writeFileSync(SOURCE, original);
  }
  return samples.slice(2);
}

const samples = Object.fromEntries(
  ['Clean build', 'Nothing changed', 'A save'].map((name) => [name, { off: [], on: [] }]),
);
for (let run = 0; run < runs; run++) {
  for (const key of ['off', 'on']) {
    samples['Clean build'][key].push(cleanBuild(build(key), dir));
    samples['Nothing changed'][key].push(measure(build(key), dir));
    if (run === runs - 1) samples['A save'][key] = await timeSaves(key);
  }
}
const rows = Object.entries(samples).flatMap(([name, { off, on }]) =>
  ['ms', 'cpu'].map((unit) => {
    const [without, added] = [off, on].map((all) => median(all.map((sample) => sample[unit])));
    const more = `${formatMs(added - without)}, ${Math.round((added / without - 1) * 100)}%`;
    return [name + (unit === 'cpu' ? ', CPU time' : ''), formatMs(without), formatMs(added), more];
  }),
);
printTable(`Medians of ${runs} builds and ${SAVES} saves.`, [['', 'Without', 'With search', 'More'], ...rows]);

const rebuild = () => execFileSync(PUBMAP[0], build('on').slice(1), { cwd: dir });
rebuild();
const before = digests();
fs.writeFileSync(SOURCE, `${original}\nquagga\n`);
rebuild();
const after = digests();
fs.writeFileSync(SOURCE, original);
const changed = [...new Set([...before.keys(), ...after.keys()])].filter((url) => before.get(url) !== after.get(url));
console.log(`\nA new word changes ${changed.length} files: ${changed.join(' ')}`);

await withTab(join(dir, 'public'), async (newTab, host) => {
  const downloads = [['', 'Results', 'Uncompressed', 'Results', 'With gzip']];
  for (const query of QUERIES) {
    downloads.push([query]);
    for (host.gzip of [false, true]) {
      const tab = await newTab();
      await tab.goto(host.url);
      host.sent = 0;
      const { length } = await searchIn(tab, query);
      downloads.at(-1).push(String(length), `${Math.round(host.sent / 1000)} kB`);
      await tab.close();
    }
  }
  printTable('What a first query downloads, with the script.', downloads);
});
