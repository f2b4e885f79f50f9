import { spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import fs from 'fs-extra';
import { compareNaturally } from '../../text/order.js';
import type { Move } from '../move.js';
import type { Project } from '../project.js';

const THEME_FILE = /^(_layouts\/|_includes\/|_sass\/|_data\/|assets\/|_config\.yml$|licen[cs]e)/i;

export interface ThemeGem {
  /** With its version. */
  name: string;
  folder: string;
  /** The gems that it depends on, among which are plugins that Jekyll then loads. */
  needs: string[];
}

/** Ruby is asked away from the project, so that it loads none of its code. */
function gemHomes(project: Project): string[] {
  const bundled = ['vendor/bundle/ruby', 'vendor/ruby', '.bundle/ruby'].flatMap((folder) =>
    project.names(folder).map((version) => join(folder, version)),
  );
  const named = [process.env.GEM_HOME, process.env.GEM_PATH].flatMap((paths) => paths?.split(delimiter) ?? []);
  const { stdout } = spawnSync('ruby', ['-e', 'puts Gem.path'], { cwd: tmpdir(), encoding: 'utf8', timeout: 20_000 });
  return [...bundled, ...named, ...(stdout?.split(/\r?\n/) ?? [])].filter(Boolean);
}

/** The installed version that Gemfile.lock names, or else the newest. */
export function findThemeGem(project: Project, names: string[]): ThemeGem | undefined {
  const lock = project.isFile('Gemfile.lock') ? project.text('Gemfile.lock') : '';
  const found = gemHomes(project).flatMap((home) =>
    project.names(join(home, 'gems')).flatMap((name) => {
      const [, gem, version] = /^(.+?)-(\d[\w.]*)$/.exec(name) ?? [];
      return gem && names.includes(gem) ? { home, name, isLocked: lock.includes(` ${gem} (${version})`) } : [];
    }),
  );
  const best = found.find(({ isLocked }) => isLocked) ?? found.toSorted((a, b) => compareNaturally(b.name, a.name))[0];
  if (!best) return undefined;
  const specification = join(best.home, 'specifications', `${best.name}.gemspec`);
  const text = project.isFile(specification) ? project.text(specification) : '';
  const needs = Array.from(text.matchAll(/add_runtime_dependency\W+(?:q<)?([\w-]+)/g), ([, gem]) => gem!);
  return { name: best.name, folder: join(best.home, 'gems', best.name), needs };
}

/** With a copy, the site builds where there is no Ruby. Returns the copy's folder. */
export function copyTheme(project: Project, move: Move, { folder }: ThemeGem): string {
  for (const file of project.files(folder).filter((path) => THEME_FILE.test(path))) {
    move.addFile(`theme/${file}`, fs.readFileSync(resolve(project.dir, folder, file)));
  }
  return `${move.folder}/theme`;
}
