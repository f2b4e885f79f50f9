import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatMb, formatMs, measure, median, printTable, settleDisk } from './measure.mjs';
import { cleanBuild, expectRendered, fromRepository, makeSite, setUpTools } from './tools.mjs';

/** Pubmap beside its peers on one site, taking turns. */
export function comparePeers({ folder, pages, runs, names }) {
  const tools = setUpTools(names, join(folder, 'eleventy-package'));
  makeSite(folder, pages, names);
  const samples = new Map(tools.map(({ name }) => [name, { clean: [], same: [], edit: [], memory: [], watch: [] }]));
  for (let round = 0; round < runs; round++) {
    for (const { name, build } of tools) {
      const cwd = join(folder, name);
      const own = samples.get(name);
      const { ms, mb } = cleanBuild(build, cwd);
      own.clean.push(ms);
      own.memory.push(mb);
      settleDisk();
      const same = measure(build, cwd);
      appendFileSync(join(cwd, 'content/s0/p7.md'), `\nEdit ${round}.\n`);
      settleDisk();
      const edit = measure(build, cwd);
      if (name === 'pubmap') [same, edit].forEach((run, rendered) => expectRendered(run, rendered));
      own.same.push(same.ms);
      own.edit.push(edit.ms);
    }
  }
  expectSamePages(folder, names);
  for (const { name, watch } of tools) {
    settleDisk();
    const { stdout } = measure(
      [process.execPath, fromRepository('bench/watch-latency.mjs'), ...watch],
      join(folder, name),
    );
    samples.get(name).watch.push(JSON.parse(stdout).medianMs);
  }

  const row = (title, key, format) => {
    const of = (name) => median(samples.get(name)[key]);
    const share = samples.has('hugo') && samples.has('pubmap') ? (of('pubmap') / of('hugo')).toFixed(2) : '';
    return [title, ...names.map((name) => format(of(name))), share];
  };
  printTable(`${pages} pages, median of ${runs}. All wrote the same pages.`, [
    ['', ...tools.map(({ name, version }) => `${name} ${version}`), 'pubmap / hugo'],
    row('Clean build', 'clean', formatMs),
    row('Nothing changed, new process', 'same', formatMs),
    row('One body edited, new process', 'edit', formatMs),
    row('Save to output, watching', 'watch', formatMs),
    row('Peak memory, clean build', 'memory', formatMb),
  ]);
}

/** The same files, with the same words and links in each. Markup and the order of listings are each tool's own. */
function expectSamePages(folder, [first, ...others]) {
  const pagesOf = (name) =>
    readdirSync(join(folder, name, 'public'), { recursive: true })
      .filter((path) => path.endsWith('.html'))
      .sort();
  const gistOf = (name, path) => {
    const html = readFileSync(join(folder, name, 'public', path), 'utf8');
    const words = html.replace(/<[^>]*>|&#?\w+;/g, ' ').match(/[\p{L}\d]+/gu);
    return [...words, ...html.match(/href="[^"]*"/g)].sort().join();
  };
  const pages = pagesOf(first);
  for (const name of others) {
    if (pagesOf(name).join() !== pages.join()) throw new Error(`${name} and ${first} wrote different files`);
    const differing = pages.find((path) => gistOf(name, path) !== gistOf(first, path));
    if (differing) throw new Error(`${name} and ${first} differ in ${differing}`);
  }
}
