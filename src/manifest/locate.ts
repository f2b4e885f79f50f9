import { dirname, join, resolve } from 'node:path';
import { joinUrl, Uri } from '../location/index.js';
import type { Manifest, ManifestFile, ManifestRoot } from './types.js';

export const rootOf = ({ roots }: Manifest, file: ManifestFile): ManifestRoot =>
  roots.find(({ name }) => name === file.root)!;

/** The URL that names a file as a file: `/a/index.html` for `/a/`, and `/a.html` for `/a`. */
export const fileUrlOf = (manifest: Manifest, file: ManifestFile): string =>
  joinUrl(rootOf(manifest, file).url, ...file.path.split('/').map((name) => Uri.encode(name)));

/** The common ancestor of folders written with `/`. It is empty or ends in a slash. */
export function commonFolder(folders: readonly string[]): string {
  const [first = [], ...others] = folders.map((folder) => folder.replace(/\/$/, '').split('/'));
  const differs = first.findIndex((name, index) => others.some((names) => names[index] !== name));
  return (differs === -1 ? first : first.slice(0, differs)).map((name) => `${name}/`).join('');
}

/** A manifest with the path that it was read from, against which its relative folders resolve. */
export class LocatedManifest {
  readonly #folder: string;

  constructor(
    readonly manifest: Manifest,
    readonly path: string,
  ) {
    this.#folder = dirname(resolve(path));
  }

  folderOf = (root: ManifestRoot, side: 'source' | 'output'): string => resolve(this.#folder, root[side]);

  outputOf = (file: ManifestFile): string => join(this.folderOf(rootOf(this.manifest, file), 'output'), file.path);

  sourceOf = (file: ManifestFile): string | undefined =>
    file.source && join(this.folderOf(rootOf(this.manifest, file), 'source'), file.source);
}
