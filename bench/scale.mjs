import { appendFileSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatMb, formatMs, measure, printTable } from './measure.mjs';
import { cleanBuild, expectRendered, makeSite, PUBMAP } from './tools.mjs';

const BUILD = [...PUBMAP, 'build', '--json'];

/** Moves every page into one folder with a paged listing. Links follow. */
function flatten(cwd) {
  const content = join(cwd, 'content');
  for (const section of readdirSync(content).filter((name) => /^s\d+$/.test(name))) {
    for (const name of readdirSync(join(content, section)).filter((file) => file !== 'index.md')) {
      const text = readFileSync(join(content, section, name), 'utf8');
      writeFileSync(join(content, section, name), text.replace(/\]\(\/s\d+\//g, '](/'));
      renameSync(join(content, section, name), join(content, name));
    }
    if (section !== 's0') rmSync(join(content, section), { recursive: true });
  }
  writeFileSync(join(content, 'index.md'), '---\ntitle: Home\nlayout: list\npaginate: 50\n---\n');
}

/** Pubmap alone at ten times the size, and on one huge file. One run each. */
export function timeScale({ folder, pages }) {
  const rows = [['', 'Clean build', 'Nothing changed', 'Peak memory', 'Sitemap files']];
  function time(title, cwd) {
    const { ms, mb, stdout } = cleanBuild(BUILD, cwd);
    if (JSON.parse(stdout).diagnostics.length > 0) throw new Error(`${title} has warnings`);
    const same = expectRendered(measure(BUILD, cwd), 0);
    const sitemaps = readdirSync(join(cwd, 'public')).filter((name) => name.startsWith('sitemap'));
    rows.push([title, formatMs(ms), formatMs(same.ms), formatMb(mb), String(sitemaps.length)]);
  }

  for (const count of [pages, 10 * pages]) {
    const cwd = join(folder, `scale-${count}`, 'pubmap');
    makeSite(join(cwd, '..'), count, ['pubmap']);
    time(`${count} pages`, cwd);
    flatten(cwd);
    time(`${count} pages in one folder, paged`, cwd);
  }

  const cwd = join(folder, 'asset');
  mkdirSync(join(cwd, 'content'), { recursive: true });
  writeFileSync(
    join(cwd, 'publish.config.js'),
    `export default { roots: [{ source: 'content', output: 'public', url: '/' }] };`,
  );
  for (let part = 0; part < 32; part++) appendFileSync(join(cwd, 'content/film.bin'), Buffer.alloc(2 ** 26, part));
  time('One asset of 2 GB', cwd);
  printTable('Scale, one run each.', rows);
}
