import { dirname, join, resolve } from 'node:path';
import fs from 'fs-extra';
import { portablePath, realPath } from '../config/paths.js';
import type { Settings } from '../config/types.js';
import { type Diagnostic, warning } from '../diagnostics/diagnostic.js';
import { messageOf, systemCode } from '../diagnostics/thrown.js';

/** A root's name, and its source's path in the repository. */
type Tree = { name: string; folder: string };

/**
 * The time of each source's last commit, by the source's id, for the roots with `lastmod: 'git'`. A change to one of
 * `watched` may mean other times.
 */
export async function commitDates(
  settings: Settings,
  diagnostics: Diagnostic[],
): Promise<{ dates: Map<string, string>; watched: string[] }> {
  const warn = (message: string, hint: string) =>
    void diagnostics.push(
      warning('git', message, { file: settings.file && portablePath(settings.dir, settings.file), hint }),
    );
  const repositories = new Map<string, Repository & { trees: Tree[] }>();
  for (const { name, source } of settings.roots.filter(({ lastmod }) => lastmod === 'git')) {
    const real = realPath(source);
    const found = findRepository(real);
    if (!found) {
      warn(
        `the root "${name}" is in no git repository, so it has no commit dates`,
        "Commit it, or remove lastmod: 'git'.",
      );
      continue;
    }
    if (!repositories.has(found.top)) repositories.set(found.top, { ...found, trees: [] });
    repositories.get(found.top)!.trees.push({ name, folder: portablePath(found.top, real) });
  }

  const dates = new Map<string, string>();
  for (const { top, cutOff, trees } of repositories.values()) {
    const log = await readLog(top, trees).catch((thrown) => warn(...explain(thrown)));
    let undated = false;
    for (const [path, { hash, time }] of lastCommits(log ?? '')) {
      // The oldest commit of a shallow clone seems to add every file.
      if (cutOff.has(hash)) undated = true;
      else for (const id of idsOf(path, trees)) dates.set(id, time);
    }
    if (undated) {
      warn(
        'this is a shallow clone, so files last changed before its history starts have no commit date',
        'Run "git fetch --unshallow". In GitHub Actions, give the checkout "fetch-depth: 0".',
      );
    }
  }
  return { dates, watched: [...repositories.values()].flatMap(({ headFiles }) => headFiles) };
}

// The options overrule whatever the user's git config says of logs. No path starts with a slash, so commits do.
const LOG = [
  ['--literal-pathspecs', 'log', '-z', '--format=/%H %cI', '--name-only', '-c', '--root', '--date-order'],
  ['--no-renames', '--no-follow', '--no-show-signature', '--no-color', '--encoding=UTF-8', '--ignore-missing', 'HEAD'],
].flat();
// A git hook that runs a build has these set, perhaps for another repository.
const OTHER_CONTEXT = /^GIT_(DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|\w+_PATHSPECS)$/;

async function readLog(top: string, trees: Tree[]): Promise<string> {
  const { execFile } = await import('node:child_process');
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OTHER_CONTEXT.test(name)));
  const options = { cwd: top, env, maxBuffer: Infinity, windowsHide: true };
  return new Promise((resolve, reject) => {
    execFile('git', [...LOG, '--', ...trees.map(({ folder }) => folder)], options, (fault, stdout, stderr) => {
      if (fault) reject(stderr ? new Error(stderr.trim().split('\n')[0]) : fault);
      else resolve(stdout);
    });
  });
}

const explain = (thrown: unknown): [message: string, hint: string] =>
  systemCode(thrown) === 'ENOENT'
    ? ['git is not installed, so there are no commit dates', "Install it, or remove lastmod: 'git'."]
    : [`git gave no commit dates: ${messageOf(thrown)}`, 'Run "git log" in the source folder to see more.'];

function lastCommits(log: string): Map<string, { hash: string; time: string }> {
  const commits = new Map<string, { hash: string; time: string }>();
  let commit = { hash: '', time: '' };
  let isFirstPath = false;
  for (const field of log.split('\0')) {
    if (field.startsWith('/')) {
      const [hash = '', time = ''] = field.slice(1).split(' ');
      // Versions of git spell UTC differently.
      commit = { hash, time: time.replace('Z', '+00:00') };
    } else {
      const path = isFirstPath ? field.replace(/^\n/, '') : field;
      if (path && !commits.has(path)) commits.set(path, commit);
    }
    isFirstPath = field.startsWith('/');
  }
  return commits;
}

function idsOf(path: string, trees: Tree[]): string[] {
  return trees.flatMap(({ name, folder }) => {
    if (folder !== '.' && !path.startsWith(`${folder}/`)) return [];
    const spelling = folder === '.' ? path : path.slice(folder.length + 1);
    // On macOS, git composes the accents of names that the disk may hold decomposed.
    const spellings = process.platform === 'darwin' ? [spelling, spelling.normalize('NFD')] : [spelling];
    return spellings.map((each) => `${name}/${each}`);
  });
}

/** What can be told of a repository from its files, which saves starting git for each fact. */
interface Repository {
  /** The top of its working tree. */
  top: string;
  /** The commits at which a shallow clone's history is cut off. */
  cutOff: Set<string>;
  /** The files, existing or not, of which one changes when the history does. */
  headFiles: string[];
}

const statOf = (path: string) => fs.statSync(path, { throwIfNoEntry: false });
const textOf = (file: string) => (statOf(file)?.isFile() ? fs.readFileSync(file, 'utf8').trim() : '');

/** The repository that holds a folder, given by its real path. */
function findRepository(folder: string): Repository | undefined {
  const marker = join(folder, '.git');
  if (!statOf(marker)) return dirname(folder) === folder ? undefined : findRepository(dirname(folder));
  // In a submodule or a second working tree, .git is a file that names the folder.
  const own = resolve(folder, /^gitdir: (.+)/.exec(textOf(marker))?.[1] ?? marker);
  const shared = resolve(own, textOf(join(own, 'commondir')));
  const branch = /^ref: (.+)/.exec(textOf(join(own, 'HEAD')))?.[1] ?? [];
  const sharedFiles = [branch, 'packed-refs', 'reftable/tables.list', 'shallow'].flat();
  return {
    top: folder,
    cutOff: new Set(textOf(join(shared, 'shallow')).match(/\w+/g)),
    headFiles: [join(own, 'HEAD'), ...sharedFiles.map((name) => join(shared, name))],
  };
}
