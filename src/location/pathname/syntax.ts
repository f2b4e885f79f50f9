import { posix } from 'node:path';
import { assertString } from '../error.js';
import { native } from '../spec/native.js';
import { encodeSegment } from '../uri/percent.js';

export interface PathnameParts {
  readonly dir?: string | undefined;
  readonly name?: string | undefined;
  readonly type?: string | undefined;
}

// Two letters at least, so that a drive is not taken for a scheme.
const URL_ORIGIN = /^[a-z][a-z\d+.-]+:\/\/[^/]*/i;

/** Pathnames use forward slashes everywhere; only on Windows is a backslash a separator too. */
function withSlashes(path: string): string {
  return native.name === 'win32' ? path.replaceAll('\\', '/') : path;
}

export function isUrl(path: string): boolean {
  assertString(path, 'a path');
  return URL_ORIGIN.test(path);
}

/** Whether the "path" is itself the content, as in `literal:\relax`. */
export function isLiteralData(path: string): boolean {
  assertString(path, 'a path');
  return path.startsWith('literal:');
}

export function isAbsolute(path: string): boolean {
  return native.isAbsolute(path);
}

/** Folds `.`, `..` and doubled slashes, without reading the disk. */
export function canonical(path: string): string {
  if (isLiteralData(path)) return path;
  const root = URL_ORIGIN.exec(path)?.[0] ?? native.splitpath(path)[0];
  const rest = withSlashes(path.slice(root.length));
  return withSlashes(root) + (rest && posix.normalize(rest));
}

/** The type is what follows the last dot of the file name. */
export function split(path: string): [dir: string, name: string, type: string] {
  const whole = canonical(path);
  const [volume, folders, file] = native.splitpath(whole);
  const dir = volume + (folders === '/' ? folders : folders.replace(/\/$/, ''));
  const dot = file.lastIndexOf('.');
  return dot < 0 || file.endsWith('.') ? [dir, file, ''] : [dir, file.slice(0, dot), file.slice(dot + 1)];
}

export const directory = (path: string): string => split(path)[0];
export const name = (path: string): string => split(path)[1];
export const type = (path: string): string => split(path)[2];

export function concat(dir: string, file: string): string {
  assertString(dir, 'a folder');
  assertString(file, 'a file name');
  return canonical(dir === '' || file === '' ? dir + file : `${dir}/${file}`);
}

/** The inverse of `split`. */
export function make(parts: PathnameParts): string {
  return concat(parts.dir ?? '', (parts.name ?? '') + (parts.type ? `.${parts.type}` : ''));
}

export function cwd(): string {
  return withSlashes(process.cwd());
}

/** Resolves a path against `base`, by default the working folder. A URL needs no base, and can be one. */
export function absolute(path: string, base = ''): string {
  if (isUrl(path) || isLiteralData(path)) return canonical(path);
  return isUrl(base) && !isAbsolute(path) ? concat(base, path) : canonical(native.rel2abs(path, base));
}

/** The way from `base` to an absolute path. Any other path, or one given no base, is only tidied. */
export function relative(path: string, base = ''): string {
  return canonical(base !== '' && isAbsolute(path) ? native.abs2rel(path, base) : path);
}

/** The path from `base` if `path` is inside it (`.` for the base itself), else `undefined`. */
export function isContained(path: string, base: string): string | undefined {
  const descent = isUrl(path) ? undefined : native.descentTo(path, base);
  return descent && (descent.names.join('/') || '.');
}

/** Like `relative`, but encoded for use as a link. */
export function toUrl(path: string, base = ''): string {
  if (isUrl(path)) return path;
  const url = relative(path, base).split('/').map(encodeSegment).join('/');
  return /^[^/:]*:/.test(url) ? `./${url}` : url;
}

/** Whether a file is TeX source, to be read as it is. */
export function isRaw(path: string): boolean {
  return /\.(?:tex|pool|sty|cls|clo|cnf|cfg|ldf|def|dfu)$/.test(path);
}

/** Whether TeX may load a file more than once, as Babel does its language definitions. */
export function isReloadable(path: string): boolean {
  return path.endsWith('.ldf');
}
