import { posix } from 'node:path';
import { lazy } from '../runtime/libraries.js';

const mime = lazy<typeof import('mime-types')>(() => require('mime-types'));

// Where the registry's first answer is not what a web site means by the name.
const CORRECTIONS: Record<string, string> = {
  '.cjs': 'text/javascript; charset=utf-8',
  '.atom': 'application/atom+xml',
  '.flac': 'audio/flac',
  '.m4v': 'video/mp4',
  '.mp4': 'video/mp4',
  '.rs': 'text/plain; charset=utf-8',
  cname: 'text/plain; charset=utf-8',
  license: 'text/plain; charset=utf-8',
  'apple-app-site-association': 'application/json; charset=utf-8',
};

const known = new Map<string, string>();

export function contentType(path: string): string {
  const key = (posix.extname(path) || posix.basename(path)).toLowerCase();
  let type = known.get(key);
  if (type === undefined) {
    const registered = key.startsWith('.') && mime().contentType(key);
    type = Object.hasOwn(CORRECTIONS, key) ? CORRECTIONS[key]! : registered || 'application/octet-stream';
    known.set(key, type);
  }
  return type;
}

export const hasKnownType = (name: string): boolean => mime().lookup(name) !== false;

/** The compression that a browser must undo before the file is of its type. An archive such as `a.tar.gz` has none. */
export const contentEncoding = (path: string): string | undefined => (/\.svgz$/i.test(path) ? 'gzip' : undefined);

/** Whether plugins are given such a file to transform. */
export const isText = (path: string): boolean =>
  !contentEncoding(path) && /^text\/|[/+](xml|json|javascript)\b/.test(contentType(path));
