import { fail } from '../diagnostics/diagnostic.js';
import { isServedAlike } from './diff.js';
import { commonFolder, rootOf } from './locate.js';
import type { Manifest, ManifestFile } from './types.js';

/** Each file by its path below the folder that holds all the outputs. */
function byPath(manifest: Manifest): Map<string, ManifestFile> {
  const top = commonFolder(manifest.roots.map(({ output }) => output));
  const pathOf = (file: ManifestFile) => `${rootOf(manifest, file).output}/${file.path}`.slice(top.length);
  return new Map(manifest.files.map((file) => [pathOf(file), file]));
}

/** `a`, `a/b` and `a/b/c` for `a/b/c`. */
const pathPrefixes = (path: string) => path.split('/').map((_, index, names) => names.slice(0, index + 1).join('/'));

/** The lines for rsync's `--files-from`: what to send, and what `--delete-missing-args` is to delete. */
export function rsyncList(old: Manifest, next: Manifest): string[] {
  const [before, after] = [byPath(old), byPath(next)];
  const sent = [...after].filter(([path, file]) => !before.has(path) || !isServedAlike(before.get(path)!, file));
  // Files are named one by one, never a folder, which may also hold what others put there. A path that has become a
  // folder, or lies in one that has become a file, goes when rsync replaces it.
  const folders = new Set([...after.keys()].flatMap(pathPrefixes));
  const deleted = [...before.keys()].filter(
    (path) => !folders.has(path) && !pathPrefixes(path).some((part) => after.has(part)),
  );
  return [...new Set([...sent.map(([path]) => path), ...deleted])].map((path) => {
    if (/[\r\n]/.test(path)) fail('bad-name', `a list for rsync cannot hold the line break in ${JSON.stringify(path)}`);
    if (path.startsWith('../')) {
      fail('bad-name', 'a list for rsync needs outputs that share a folder', { hint: 'Put them all below one.' });
    }
    // rsync takes a line that starts with # or ; for a comment.
    return `./${path}`;
  });
}
