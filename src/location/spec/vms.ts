import { foldNames, noUpwards, stepsBetween } from './names.js';
import { defineSpec, type Descent, type PathSpec } from './path-spec.js';
import { unix } from './unix.js';
import {
  splitParts,
  escapeFile,
  escapeFolder,
  format,
  parse,
  parseFolder,
  splitFolders,
  unescapeName,
  type VmsPath,
} from './vms-syntax.js';

// What an ODS-5 disk refuses. A final dot is an empty type, which would make `a.` the same file as `a`.
// oxlint-disable-next-line no-control-regex
const FORBIDDEN = /[\u0000-\u001f"*\\:<>/?|]|\.$/;

function joinFolders(paths: readonly string[]): VmsPath {
  const parsed = paths.filter((path) => path !== '').map(parseFolder);
  const { volume = '', isRooted = false } = parsed[0] ?? {};
  return { volume, isRooted, folders: parsed.flatMap(({ folders }) => folders), file: '' };
}

function catdir(...folders: string[]): string {
  return folders.join('') && format(joinFolders(folders));
}

function catfile(...names: string[]): string {
  const last = names.pop() ?? '';
  if (names.join('') === '') return canonpath(last);
  const folder = joinFolders(names);
  const { folders, file } = parse(last);
  return format({ ...folder, folders: [...folder.folders, ...folders], file });
}

function canonpath(path: string): string {
  return path && format(parse(path));
}

function catpath(volume: string, folders: string, file: string): string {
  const [ownVolume, brackets, rest] = splitParts(folders);
  const device = volume === '' || volume.endsWith(':') ? volume : `${volume}:`;
  return (device || ownVolume) + (rest === '' ? brackets : splitParts(catdir(folders))[1]) + file;
}

function isAbsolute(path: string): boolean {
  const { volume, isRooted } = parse(path);
  return isRooted || (volume !== '' && splitParts(path)[1] === '');
}

function resolveFolder(base: string): VmsPath {
  const folder = parseFolder(base);
  return folder.isRooted ? resolveAgainst(folder, folder) : resolveAgainst(folder, parseFolder(unix.rel2abs('.')));
}

function resolveAgainst(path: VmsPath, from: VmsPath): VmsPath {
  const isElsewhere = path.volume !== '' && path.volume.toLowerCase() !== from.volume.toLowerCase();
  const folders = path.isRooted || isElsewhere ? path.folders : [...from.folders, ...path.folders];
  return { volume: path.volume || from.volume, isRooted: true, folders: foldNames(folders, true), file: path.file };
}

/** `path` as seen from `base`, or in full if it is on another volume. */
function relativeTo(path: string, base: string): VmsPath {
  const from = resolveFolder(base);
  const to = isAbsolute(path)
    ? resolveAgainst({ ...parse(path), isRooted: true }, from)
    : resolveAgainst(parse(path), resolveFolder(''));
  if (to.volume.toLowerCase() !== from.volume.toLowerCase()) return to;
  return { volume: '', isRooted: false, folders: stepsBetween(from.folders, to.folders, true), file: to.file };
}

function descend(base: string, { names, kind }: Descent): string {
  const folder = parseFolder(base);
  const below = kind === 'file' ? names.slice(0, -1) : names;
  const file = kind === 'file' ? escapeFile(names.at(-1) ?? '') : '';
  return format({ ...folder, folders: [...folder.folders, ...below.map(escapeFolder)], file });
}

function descentTo(path: string, base: string): Descent | undefined {
  const { isRooted, folders, file } = relativeTo(path, base);
  // A path equal to the base is the base itself, even when written as a file.
  if (canonpath(path).toLowerCase() === canonpath(base).toLowerCase()) return { names: [], kind: 'folder' };
  if (isRooted || folders[0] === '..') return undefined;
  const names = (file === '' ? folders : [...folders, file.replace(/(?<!\^);\d*$/, '')]).map(unescapeName);
  return { names, kind: file === '' ? 'folder' : 'file' };
}

export const vms: PathSpec = defineSpec({
  name: 'vms',
  separator: undefined,
  canonpath,
  catdir,
  catfile,
  join: catfile,
  splitpath: (path, noFile = false) => splitParts(noFile ? catdir(path) : path),
  splitdir: splitFolders,
  catpath,
  abs2rel: (path, base = '') => format(relativeTo(path, base)),
  rel2abs: (path, base = '') =>
    isAbsolute(path) ? canonpath(path) : format(resolveAgainst(parse(path), resolveFolder(base))),
  isAbsolute,
  curdir: () => '[]',
  updir: () => '[-]',
  rootdir: () => 'SYS$DISK:[000000]',
  devnull: () => '_NLA0:',
  tmpdir: () => 'SYS$SCRATCH:',
  noUpwards: (...names) => noUpwards(...names).filter((name) => name !== '[]' && name !== '[-]'),
  caseTolerant: () => true,
  path: () => process.env['DCL$PATH']?.split(',').filter(Boolean) ?? [],
  allowsName: (name) => name !== '' && !FORBIDDEN.test(name),
  descend,
  descentTo,
});
