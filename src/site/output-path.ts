import { posix } from 'node:path';
import type { UrlStyle } from '../config/types.js';
import { fail } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { Uri } from '../location/index.js';
import { sha256 } from '../text/digest.js';

/** A file below a root's output, and which of its possible URLs is the public one. */
export interface OutputPath {
  path: string;
  address: 'file' | 'folder' | 'extensionless' | 'slashless';
}

export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

export const filePath = (path: string): OutputPath => ({
  path,
  address: path === 'index.html' || path.endsWith('/index.html') ? 'folder' : 'file',
});

/** `folder` is empty or ends in a slash. */
export const folderPath = (folder: string): OutputPath => ({ path: `${folder}index.html`, address: 'folder' });

/** The place of a page called `stem`, a path with no extension. */
export function styledPath(stem: string, style: UrlStyle): OutputPath {
  if (stem === '') return folderPath('');
  if (style === 'directory') return folderPath(`${stem}/`);
  if (style === 'slashless') return { ...folderPath(`${stem}/`), address: style };
  const place = filePath(`${stem}.html`);
  return style === 'extensionless' && place.address === 'file' ? { ...place, address: style } : place;
}

/** `a/b.css` becomes `a/b.0123abcd45.css`, with a digest of `content`. */
export function withContentHash(path: string, content: string): string {
  const ending = posix.extname(path);
  return `${path.slice(0, path.length - ending.length)}.${sha256(content).slice(0, 10)}${ending}`;
}

export const hasScheme = (text: string): boolean => /^([a-z][a-z\d+.-]*:|\/\/)/i.test(text);

/** The names in a path below an output. `refuse` is called if no file may be written there. */
export function checkedNames(path: string, refuse: (problem: string, hint: string) => never): string[] {
  if (path.length <= LIMITS.nameBytes && /^[\w/-]*$/.test(path)) return path.split('/').filter(Boolean);
  const names = path
    .normalize()
    .split(/[/\\]/)
    .filter((name) => name !== '' && name !== '.');
  if (names.includes('..')) refuse('must stay inside the output', 'It is relative to the root, so leave out "..".');
  if (names.some((name) => /^\.git$/i.test(name))) refuse('must not lead into .git', 'Choose another place.');
  if (names.some((name) => /\p{Cc}/u.test(name))) refuse('holds a control character', 'Remove it.');
  if (names.some((name) => Buffer.byteLength(name) > LIMITS.nameBytes)) {
    refuse(`has a part longer than ${LIMITS.nameBytes} bytes`, 'Shorten it.');
  }
  return names;
}

/** The path that a permalink, slug or alias names. These are URL text, so escapes in them are decoded. */
export function writtenPath(written: string, key: string): string {
  const refuse = (problem: string, hint: string) => fail('bad-place', `"${key}" ${problem}: ${written}`, { hint });
  return checkedNames(Uri.decode(written.trim()), refuse).join('/');
}

export function permalinkPath(written: string, key: string, style: UrlStyle): OutputPath {
  const path = writtenPath(written, key);
  return /\.html?$/i.test(path) ? filePath(path) : styledPath(path, style);
}
