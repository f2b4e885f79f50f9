import { cpSync, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { formatMb, formatMs, measure, median, printTable } from './measure.mjs';
import { cleanBuild, expectRendered, fromRepository, PUBMAP } from './tools.mjs';

const REAL_SITES = { 'MkDocs’ manual': 'mkdocs/docs', 'The Rust blog': 'rust-blog/content' };

/** Whole sites, with the built-in theme and highlighting. */
export function timeSites({ folder, runs }) {
  const rows = [['', 'Pages', 'Clean build', 'Nothing changed', 'Peak memory']];
  function time(title, cwd, args, times = runs) {
    const build = [...PUBMAP, 'build', '--json', ...args];
    const clean = Array.from({ length: times }, () => cleanBuild(build, cwd));
    const same = Array.from({ length: times }, () => expectRendered(measure(build, cwd), 0));
    const [cleanMs, sameMs] = [clean, same].map((samples) => median(samples.map(({ ms }) => ms)));
    const memory = formatMb(median(clean.map(({ mb }) => mb)));
    rows.push([title, String(JSON.parse(clean[0].stdout).rendered), formatMs(cleanMs), formatMs(sameMs), memory]);
  }

  const example = join(folder, 'example');
  for (const name of ['example-site', 'publish.config.ts']) {
    cpSync(fromRepository(name), join(example, name), { recursive: true });
  }
  time('The example site', example, [], 3 * runs);
  // In turns, since a machine's speed drifts.
  const turns = Array.from({ length: 5 * runs }, () => [
    cleanBuild([...PUBMAP, 'build'], example).ms,
    cleanBuild([process.execPath, '-e', '0'], example).ms,
  ]);
  const [exampleMs, nodeMs] = [0, 1].map((at) => median(turns.map((turn) => turn[at])));

  for (const [title, path] of Object.entries(REAL_SITES)) {
    const source = fromRepository(`../shared/sites/${path}`);
    if (!existsSync(source)) {
      console.error(`Skipping ${title}: there is no ../shared/sites/${path}.`);
      continue;
    }
    const cwd = join(folder, path.split('/')[0]);
    mkdirSync(cwd);
    time(title, cwd, [source, '--url', 'https://example.org/']);
  }
  printTable(`Sites with the built-in theme and highlighting, median of ${runs}.`, rows);
  console.log(
    `\nIn turns, "node -e 0" takes ${formatMs(nodeMs)} and the example site ${formatMs(exampleMs)}, ${(exampleMs / nodeMs).toFixed(2)} times that.`,
  );
}
