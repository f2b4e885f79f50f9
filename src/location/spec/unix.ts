import { foldNames, isEntryName, noUpwards, stepsBetween } from './names.js';
import { defineSpec, NATIVE_NAME, temporaryFolder, type PathSpec } from './path-spec.js';

const isAbsolute = (path: string): boolean => path.startsWith('/');

// Unlike `posix.normalize`, this keeps `a/..`: if `a` is a symlink, its parent is somewhere else.
function canonpath(path: string): string {
  const names = path.split('/').filter((name) => name !== '' && name !== '.');
  if (!isAbsolute(path)) return names.join('/') || (path && '.');
  const first = names.findIndex((name) => name !== '..');
  return first < 0 ? '/' : `/${names.slice(first).join('/')}`;
}

function catdir(...folders: string[]): string {
  return folders.length === 0 ? '' : canonpath(`${folders.join('/')}/`);
}

function catfile(...names: string[]): string {
  const file = canonpath(names.pop() ?? '');
  if (names.length === 0) return file;
  const folder = catdir(...names);
  return `${folder === '/' ? '' : folder}/${file.replace(/^\//, '')}`;
}

function splitpath(path: string, noFile = false): [string, string, string] {
  const file = path.slice(path.lastIndexOf('/') + 1);
  if (noFile || (!isEntryName(file) && file !== path)) return ['', path, ''];
  return ['', path.slice(0, path.length - file.length), file];
}

function catpath(_volume: string, folders: string, file: string): string {
  const needsSlash = folders !== '' && file !== '' && !folders.endsWith('/') && !file.startsWith('/');
  return needsSlash ? `${folders}/${file}` : folders + file;
}

function workingFolder(): string {
  return NATIVE_NAME === 'unix'
    ? process.cwd()
    : process
        .cwd()
        .replace(/^[a-z]:/i, '')
        .replaceAll('\\', '/');
}

function rel2abs(path: string, base = ''): string {
  if (isAbsolute(path)) return canonpath(path);
  return isAbsolute(base) ? catdir(base, path) : catdir(workingFolder(), base, path);
}

function steps(path: string, base: string): string[] {
  const namesOf = (text: string) => foldNames(rel2abs(text).split('/'), true);
  return stepsBetween(namesOf(base), namesOf(path), false);
}

export const unix: PathSpec = defineSpec({
  name: 'unix',
  separator: '/',
  canonpath,
  catdir,
  catfile,
  join: catfile,
  splitpath,
  splitdir: (folders) => (folders === '' ? [] : folders.split('/')),
  catpath,
  abs2rel: (path, base = '') => steps(path, base).join('/') || '.',
  rel2abs,
  isAbsolute,
  curdir: () => '.',
  updir: () => '..',
  rootdir: () => '/',
  devnull: () => '/dev/null',
  tmpdir: () => temporaryFolder('unix', '/tmp'),
  noUpwards,
  caseTolerant: () => false,
  path: () => (process.env.PATH ? process.env.PATH.split(':').map((folder) => folder || '.') : []),
  allowsName: (name) => isEntryName(name) && !name.includes('/') && !name.includes('\0'),
  descend: (base, { names }) => catdir(base, names.join('/')),
  descentTo(path, base) {
    const names = steps(path, base);
    return names[0] === '..' ? undefined : { names, kind: 'file' };
  },
});
