import { join, resolve } from 'node:path';
import fs from 'fs-extra';
import { realPath } from '../config/paths.js';
import type { Config, Settings } from '../config/types.js';
import { sqliteFile } from './database/sqlite.js';

const PUBLISHED_DOT_NAMES = new Set(['.well-known', '.htaccess', '.nojekyll', '.domains']);
const LEFTOVER =
  /~$|^#.*#$|^~\$|\.(sw[nopx]|bak|bck|bkp|tmp|orig|crswap|kate-swp|crdownload)$|___jb_(tmp|old)___$|^(thumbs\.db|desktop\.ini)$/i;
/** Alone, these endings could be anyone's. After a source's own ending, they mark a copy that an editor or git made. */
const COPY_OF_SOURCE =
  /\.(md|markdown|liquid|html?|css|js)\.(old|save(\.\d+)?|backup|bak\d+|rej|autosave|sw[a-p]|tmp[.\w-]+|sb-[\w-]+)$/i;
const MERGE_LEFTOVER = /_(BACKUP|BASE|LOCAL|REMOTE)_\d+\.\w+$|\.sync-conflict-\d{8}-/;
const PACKAGE_FILES = [
  'package.json',
  'package-lock.json',
  'npm-shrinkwrap.json',
  'pnpm-lock.yaml',
  'pnpm-workspace.yaml',
  'yarn.lock',
  'bun.lock',
  'bun.lockb',
  'tsconfig.json',
  ...['ts', 'mts', 'js', 'mjs'].map((type) => `publish.config.${type}`),
];

/** Dot names, `node_modules`, and what editors and file managers leave behind. */
export function isSkippedName(name: string): boolean {
  if (name.startsWith('.')) return !PUBLISHED_DOT_NAMES.has(name);
  return name === 'node_modules' || LEFTOVER.test(name) || COPY_OF_SOURCE.test(name) || MERGE_LEFTOVER.test(name);
}

/** A source that is a whole Jekyll project holds its own config, layouts and output. */
function jekyllFilesIn(source: string): string[] {
  const names = [
    '_config.yml',
    '_layouts',
    '_includes',
    '_data',
    '_sass',
    '_plugins',
    '_site',
    'Gemfile',
    'Gemfile.lock',
  ];
  return fs.existsSync(join(source, '_config.yml')) ? names.map((name) => realPath(join(source, name))) : [];
}

/** The real paths of what builds write. */
export const writtenPlaces = ({ roots, cache, manifest }: Settings): string[] =>
  [...roots.map(({ output }) => output), cache, manifest].map(realPath);

/** The real paths of the project's own files, which are not published even from inside a source. Conventions
 * decide for themselves about data/ and about Jekyll's files. */
export function projectPlaces(config: Config, how?: 'under-conventions'): Set<string> {
  const { dir, templates, code, data, deploy } = config;
  const dataFiles = Object.values(data).filter((source) => typeof source === 'string');
  const databases = Object.values(data).flatMap((source) => sqliteFile(source, dir) ?? []);
  const databaseFiles = databases.flatMap((file) =>
    ['', '-wal', '-shm', '-journal'].map((end) => realPath(file) + end),
  );
  const deployFolders = Object.values(deploy).flatMap((target) => Object.values(target));
  const inProject = [...PACKAGE_FILES, ...(how ? [] : ['data']), ...dataFiles, ...databaseFiles, ...deployFolders].map(
    (name) => resolve(dir, name),
  );
  return new Set([
    ...writtenPlaces(config),
    ...(how ? [] : config.roots.flatMap(({ source }) => jekyllFilesIn(source))),
    ...[...inProject, ...templates, ...code.files].map(realPath),
  ]);
}
