import type { UrlStyle } from '../config/types.js';
import { fail } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { Uri } from '../location/index.js';

/** A file below a root's output, and which of its possible URLs is the public one. */
export interface Place {
  path: string;
  address: 'file' | 'folder' | 'extensionless';
}

export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

export const filePlace = (path: string): Place => ({
  path,
  address: path === 'index.html' || path.endsWith('/index.html') ? 'folder' : 'file',
});

/** `folder` is empty or ends in a slash. */
export const folderPlace = (folder: string): Place => ({ path: `${folder}index.html`, address: 'folder' });

/** The place of a page called `stem`, a path with no extension. */
export function styledPlace(stem: string, style: UrlStyle): Place {
  if (stem === '') return folderPlace('');
  if (style === 'directory') return folderPlace(`${stem}/`);
  const place = filePlace(`${stem}.html`);
  return style === 'extensionless' && place.address === 'file' ? { ...place, address: style } : place;
}

export const hasScheme = (text: string): boolean => /^([a-z][a-z\d+.-]*:|\/\/)/i.test(text);

/** The path that a permalink, slug or alias names. These are URL text, so escapes in them are decoded. */
export function writtenPath(written: string, key: string): string {
  const names = Uri.decode(written.trim())
    .normalize()
    .split(/[/\\]/)
    .filter((name) => name !== '' && name !== '.');
  const refuse = (problem: string, hint: string) => fail('bad-place', `"${key}" ${problem}: ${written}`, { hint });
  if (names.includes('..')) refuse('must stay inside the output', 'It is relative to the root, so leave out "..".');
  if (names.some((name) => /^\.git$/i.test(name))) refuse('must not lead into .git', 'Choose another place.');
  if (names.some((name) => /\p{Cc}/u.test(name))) refuse('holds a control character', 'Remove it.');
  if (names.some((name) => Buffer.byteLength(name) > LIMITS.nameBytes)) {
    refuse(`has a part longer than ${LIMITS.nameBytes} bytes`, 'Shorten it.');
  }
  return names.join('/');
}

export function permalinkPlace(written: string, key: string, style: UrlStyle): Place {
  const path = writtenPath(written, key);
  return /\.html?$/i.test(path) ? filePlace(path) : styledPlace(path, style);
}

/** An old URL must answer just as it was written, whatever the root's style is today. */
export function aliasPlace(written: string, key: string, style: UrlStyle): Place {
  const path = writtenPath(written, key);
  if (/\.html?$/i.test(path) && !written.endsWith('/')) return filePlace(path);
  return styledPlace(path, style === 'extensionless' && !written.endsWith('/') ? style : 'directory');
}
