import { join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { realPath } from '../config/paths.js';
import { Uri } from '../location/index.js';
import { fileUrlOf, type LocatedManifest } from './locate.js';
import type { ManifestFile } from './types.js';

const KIND_ORDER = ['page', 'asset', 'generated', 'redirect'];

/** A URL's host and decoded path in canonical form, so that different spellings compare equal. */
function normalizeUrl(url: string): { host: string | undefined; path: string } | undefined {
  const uri = Uri.from(url)?.toAscii().canonical();
  if (!uri) return undefined;
  return { host: uri.host && `${uri.host}:${uri.port ?? ''}`, path: Uri.decode(uri.path).normalize() || '/' };
}

function byPath(located: LocatedManifest, path: string): ManifestFile[] {
  const { manifest, folderOf } = located;
  const asked = [path, realPath(path)].map((spelling) => spelling.normalize());
  const found = new Set<ManifestFile>();
  for (const root of manifest.roots) {
    for (const side of ['source', 'output'] as const) {
      const folders = [folderOf(root, side), realPath(folderOf(root, side))].map((base) => join(base, sep).normalize());
      const below = folders.flatMap((base) =>
        asked.filter((one) => (one + sep).startsWith(base)).map((one) => one.slice(base.length).replaceAll(sep, '/')),
      );
      // A folder stands for its page.
      const pages = below.map((folder) => (folder ? `${folder}/index.html` : 'index.html'));
      for (const file of below.length > 0 ? manifest.files : []) {
        const own = side === 'source' ? file.source?.normalize() : file.path;
        if (file.root === root.name && (below.includes(own!) || pages.includes(file.path))) found.add(file);
      }
    }
  }
  return [...found];
}

function byUrl({ manifest }: LocatedManifest, url: string): ManifestFile[] {
  const asked = normalizeUrl(url);
  if (!asked) return [];
  const matching = (isMatch: (path: string) => boolean, urlOf = (file: ManifestFile) => file.url) =>
    manifest.files.filter((file) => {
      const own = normalizeUrl(urlOf(file));
      return own && isMatch(own.path) && (!own.host || !asked.host || own.host === asked.host);
    });
  const bare = (path: string) => path.replace(/\/$/, '');
  const asFile = (file: ManifestFile) => fileUrlOf(manifest, file);
  return firstFound([
    () => matching((path) => path === asked.path),
    () => matching((path) => bare(path) === bare(asked.path)),
    () => matching((path) => path === asked.path, asFile),
  ]);
}

function firstFound(searches: (() => ManifestFile[])[]): ManifestFile[] {
  for (const search of searches) {
    const found = search();
    if (found.length > 0) return found;
  }
  return [];
}

/** The files that a source path, an output path or a URL stands for. A page comes before its redirects. */
export function lookUp(located: LocatedManifest, asked: string): ManifestFile[] {
  const { manifest, folderOf } = located;
  const text = asked.trim();
  const [, rootName, inRoot = ''] = /^@([^/]*)\/(.*)/.exec(text) ?? [];
  const inRoots = (side: 'source' | 'output', path: string, name?: string) => () =>
    manifest.roots
      .filter((root) => !name || root.name === name)
      .flatMap((root) => byPath(located, join(folderOf(root, side), path)));
  const asUrl = () => byUrl(located, text);
  const searches = /^file:\/\/\//i.test(text)
    ? [() => byPath(located, resolve(fileURLToPath(text)))]
    : /^https?:\/\//i.test(text)
      ? [asUrl]
      : [
          () => byPath(located, resolve(asked)),
          ...(rootName === undefined ? [] : [inRoots('source', inRoot, rootName)]),
          asUrl,
          () => (text.startsWith('/') ? [] : byUrl(located, `https://${text}`)),
          inRoots('source', text),
          inRoots('output', text),
          () => byUrl(located, `/${text}`),
        ];
  return [...new Set(firstFound(searches))].sort((a, b) => KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind));
}
