import { foldNames } from './names.js';

/** A path such as `DISK:[a.b]file.txt`. Names keep their `^` escapes, and the parent is held as `..`. */
export interface VmsPath {
  readonly volume: string;
  readonly isRooted: boolean;
  readonly folders: readonly string[];
  readonly file: string;
}

const ROOT = '000000';
const SPECIAL = /[ !#%&'()+,;=@[\]^`{}~.]/g;

/** Hides escaped characters without moving any, so that a search finds only real punctuation. */
const masked = (text: string): string => text.replace(/\^./gs, '__');

export function escapeFolder(name: string): string {
  if (name === ROOT) return `^30${name.slice(1)}`;
  return name.replace(SPECIAL, (mark) => (mark === ' ' ? '^_' : `^${mark}`)).replace(/^-(?=-*$)/, '^-');
}

/** The last dot of a file name starts its type, and stays bare. */
export function escapeFile(name: string): string {
  const dot = name.lastIndexOf('.');
  return name.replace(SPECIAL, (mark, index) => (index === dot ? mark : mark === ' ' ? '^_' : `^${mark}`));
}

export function unescapeName(name: string): string {
  return name.replace(/\^([\da-f]{2}|.)/gis, (_escape, code: string) => {
    if (code.length === 2) return String.fromCharCode(Number.parseInt(code, 16));
    return code === '_' ? ' ' : code;
  });
}

/** Cuts a path into volume, bracketed folders and file. Unix syntax is translated first. */
export function splitParts(path: string): [volume: string, folders: string, file: string] {
  const text = path.includes('/') || path === '.' || path === '..' ? fromUnix(path) : path;
  const mask = masked(text);
  const start = mask.lastIndexOf(':') + 1;
  const end = Math.max(start, mask.lastIndexOf(']') + 1, mask.lastIndexOf('>') + 1);
  return [text.slice(0, start), text.slice(start, end), text.slice(end)];
}

/** The first name of an absolute Unix path is the device. */
function fromUnix(path: string): string {
  const isRooted = path.startsWith('/');
  const names = foldNames(path.split('/'), isRooted);
  const volume = isRooted ? `${escapeFolder(names.shift() ?? 'SYS$DISK')}:` : '';
  const file = /(?:^|\/)\.{0,2}$/.test(path) ? '' : escapeFile(names.pop() ?? '');
  const folders = names.map((name) => (name === '..' ? name : escapeFolder(name)));
  return format({ volume, isRooted, folders, file });
}

/** The names between the brackets, with one `-` for each step up. */
export function splitFolders(folders: string): string[] {
  const names: string[] = [];
  for (const { 0: name, index } of masked(folders).matchAll(/[^.[\]<>]+/g)) {
    if (/^-+$/.test(name)) for (const step of name) names.push(step);
    else names.push(folders.slice(index, index + name.length));
  }
  return names;
}

export function parse(path: string): VmsPath {
  const [volume, brackets, file] = splitParts(path);
  const names = splitFolders(brackets);
  const isRooted = names.length > 0 && names[0] !== '-' && brackets[1] !== '.';
  const first = isRooted ? names.findIndex((name) => name !== ROOT) : 0;
  const folders = first < 0 ? [] : names.slice(first).map((name) => (name === '-' ? '..' : name));
  return { volume, isRooted, folders, file };
}

/** Reads a path as a folder: `[a]b` and `[a]b.dir` both stand for `[a.b]`, and `DISK:` for its root. */
export function parseFolder(path: string): VmsPath {
  const { volume, isRooted, folders, file } = parse(path.includes('/') ? `${path}/` : path);
  const name = file.replace(/(?<!\^)\.dir(?:;\d*)?$/i, '');
  const last = /^-*$/.test(name) ? [...name].fill('..') : [escapeFolder(unescapeName(name))];
  const isDevice = volume !== '' && splitParts(path)[1] === '';
  return { volume, isRooted: isRooted || isDevice, folders: [...folders, ...last], file: '' };
}

export function format({ volume, isRooted, folders, file }: VmsPath): string {
  const folded = foldNames(folders, false);
  const ups = folded.lastIndexOf('..') + 1;
  const names = folded.slice(ups);
  if (ups > 0) return `${volume}[${['-'.repeat(ups), ...names].join('.')}]${file}`;
  if (isRooted) return `${volume}[${names.join('.') || ROOT}]${file}`;
  return names.length > 0 ? `${volume}[.${names.join('.')}]${file}` : volume + file || '[]';
}
