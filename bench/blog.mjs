import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { formatMs, measure, median, printTable, settleDisk } from './measure.mjs';
import { cleanBuild, fromRepository, makeSite, PUBMAP, versionOf } from './tools.mjs';

const makeBlog = (folder, pages) =>
  execFileSync(process.execPath, [fromRepository('bench/make-blog.mjs'), folder, String(pages)]);
const makePlain = (folder, pages) => makeSite(folder, pages, ['pubmap', 'hugo']);

const SITES = [
  ['Blog', makeBlog, 100],
  ['Blog', makeBlog, 1000],
  ['Blog', makeBlog, 10_000],
  ['Plain site', makePlain, 1000],
  ['Plain site', makePlain, 10_000],
];
const EDITS = { body: 'A body edit', title: 'A new title', new: 'A new page' };

/** Clean builds beside each of `hugos`, taking turns, and then edits to the largest blog while watching. */
export function compareBlogs({ folder, pages: most, runs, hugos }) {
  const floor = [process.execPath, fromRepository('bench/floor.mjs')];
  const tools = [
    ['pubmap', floor],
    ['pubmap', [...PUBMAP, 'build']],
    ...hugos.map((hugo) => ['hugo', [hugo, '--quiet']]),
  ];
  const rows = [
    ['', 'Pubmap', ...hugos.map((hugo) => `Hugo ${versionOf([hugo, 'version'])}`), 'Of the faster Hugo', 'Floor'],
  ];
  const sites = SITES.filter(([, , pages]) => pages <= most);
  const folderOf = (make, pages) => join(folder, `${make.name}-${pages}`);
  for (const [title, make, pages] of sites) {
    make(folderOf(make, pages), pages);
    const samples = tools.map(() => []);
    for (let round = 0; round < runs; round++) {
      for (const [at, [name, command]] of tools.entries()) {
        samples[at].push(cleanBuild(command, join(folderOf(make, pages), name)).ms);
      }
    }
    const [least, own, ...peers] = samples.map(median);
    const shares = [own, least].map((ms) => (ms / Math.min(...peers)).toFixed(2));
    rows.push([`${title}, ${pages.toLocaleString('en')} pages`, ...[own, ...peers].map(formatMs), ...shares]);
  }
  printTable(`Clean builds, median of ${runs}.`, rows);

  const [, , pages] = sites.findLast(([, make]) => make === makeBlog);
  const latencies = Object.entries(EDITS).map(([edit, title]) => {
    settleDisk();
    const command = [process.execPath, fromRepository('bench/watch-latency.mjs'), ...PUBMAP, 'watch'];
    const { stdout } = measure(command, join(folderOf(makeBlog, pages), 'pubmap'), { EDIT: edit });
    return [title, JSON.parse(stdout).medianMs];
  });
  printTable(`From save to output, watching the blog of ${pages} pages.`, [
    ['', 'Median', 'Times a body edit'],
    ...latencies.map(([title, ms]) => [title, formatMs(ms), (ms / latencies[0][1]).toFixed(1)]),
  ]);
}
