import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measure, settleDisk } from './measure.mjs';

export const fromRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const PUBMAP = [process.execPath, fromRepository('dist/cli.js')];
const ELEVENTY = '@11ty/eleventy@3';

export const versionOf = ([program, ...args]) =>
  /\d+\.\d+\.\d+/.exec(execFileSync(program, args, { encoding: 'utf8' }))[0];

/** How to build and watch with each tool. Eleventy is installed in `folder`. */
export function setUpTools(names, folder) {
  const all = {
    pubmap: () => ({ command: PUBMAP, build: ['build', '--json'], watch: ['watch'], version: ['--version'] }),
    hugo: () => ({ command: ['hugo'], build: ['--quiet'], watch: ['--watch', '--quiet'], version: ['version'] }),
    eleventy() {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, 'package.json'), '{}');
      execSync(`npm install --silent --no-audit --no-fund ${ELEVENTY}`, { cwd: folder, stdio: 'inherit' });
      const command = [process.execPath, join(folder, 'node_modules/@11ty/eleventy/cmd.cjs')];
      return { command, build: ['--quiet'], watch: ['--watch', '--incremental', '--quiet'], version: ['--version'] };
    },
  };
  return names.map((name) => {
    const { command, build, watch, version } = all[name]();
    return {
      name,
      version: versionOf([...command, ...version]),
      build: [...command, ...build],
      watch: [...command, ...watch],
    };
  });
}

export function makeSite(folder, pages, names) {
  const env = { ...process.env, TOOLS: names.join() };
  execFileSync(process.execPath, [fromRepository('bench/make-site.mjs'), folder, String(pages)], { env });
}

/**
 * Times a build with no output and no cache. These are moved aside and not deleted, because ext4 is slow to make files
 * just after many were removed, which would be counted against whichever tool came next.
 */
export function cleanBuild(command, cwd) {
  const aside = mkdtempSync(`${cwd}-old-`);
  for (const name of ['public', 'resources', '.pubmap', 'publish-manifest.json']) {
    if (existsSync(join(cwd, name))) renameSync(join(cwd, name), join(aside, name));
  }
  settleDisk();
  return measure(command, cwd);
}

/** A timed build counts only if it did the work that it is named for. */
export function expectRendered(run, pages) {
  const { ok, rendered } = JSON.parse(run.stdout);
  if (!ok || rendered !== pages) throw new Error(`Pubmap rendered ${rendered} pages, not ${pages}`);
  return run;
}
