import type { UriParts } from './parts.js';

const DOT_SEGMENT = /(?:^|\/)\.\.?(?:\/|$)/;

/** RFC 3986, 5.2.4. Empty segments count, so this is not `path.normalize`. */
export function removeDotSegments(path: string): string {
  if (!DOT_SEGMENT.test(path)) return path;
  const segments = path.split('/');
  const last = segments.at(-1);
  const kept: string[] = [];
  for (const segment of segments) {
    if (segment === '..') {
      // The first entry is what stands before the first slash; climbing past it leaves the root.
      if (kept.length > 1) kept.pop();
      else if (kept.length === 1) kept[0] = '';
    } else if (segment !== '.') kept.push(segment);
  }
  if (last === '.' || last === '..') kept.push('');
  return kept.join('/');
}

/** The path up to and including its last slash: what a relative path is appended to. */
function folderOf({ authority, path }: UriParts): string {
  return authority && path === '' ? '/' : path.slice(0, path.lastIndexOf('/') + 1);
}

/** RFC 3986, 5.2.2, in its strict form. */
export function resolveReference(reference: UriParts, base: UriParts): UriParts {
  let { scheme, authority, path, query } = reference;
  const { fragment } = reference;
  if (scheme === undefined) {
    scheme = base.scheme;
    if (!authority) {
      authority = base.authority;
      if (path === '') return { scheme, authority, path: base.path, query: query ?? base.query, fragment };
      if (!path.startsWith('/')) path = folderOf(base) + path;
    }
  }
  return { scheme, authority, path: removeDotSegments(path), query, fragment };
}

/** The reference that leads from `base` to `target`. Both have the same origin and a path from the root. */
export function referenceTo(target: UriParts, base: UriParts): UriParts {
  const { query, fragment } = target;
  const targetPath = removeDotSegments(target.path) || '/';
  const isSameDocument = targetPath === base.path && query === undefined && base.query === undefined;
  const path =
    isSameDocument && fragment !== undefined ? '' : relativePath(targetPath, removeDotSegments(folderOf(base)));
  return { scheme: undefined, authority: undefined, path, query, fragment };
}

function relativePath(path: string, folder: string): string {
  let shared = 0;
  for (let index = 0; index < folder.length && folder[index] === path[index]; index++) {
    if (folder[index] === '/') shared = index + 1;
  }
  let climb = '';
  for (let index = shared; index < folder.length; index++) {
    if (folder[index] === '/') climb += '../';
  }
  const rest = path.slice(shared);
  // An empty reference would mean the base itself, and a leading slash the root.
  return climb === '' && (rest === '' || rest.startsWith('/')) ? `./${rest}` : climb + rest;
}
