import { dirname } from 'node:path';
import { portablePath } from '../config/paths.js';
import type { Settings } from '../config/types.js';
import type { Root } from '../site/root.js';
import type { Route } from '../site/route.js';
import { globTable } from '../sources/globs.js';
import { contentType } from './content-type.js';
import type { ManifestFile, ManifestRoot } from './types.js';

const REVALIDATE = { 'cache-control': 'public, max-age=0, must-revalidate' };

export const manifestRoots = ({ roots, manifest }: Settings): ManifestRoot[] =>
  roots.map(({ name, source, output, url }) => ({
    name,
    source: portablePath(dirname(manifest), source),
    output: portablePath(dirname(manifest), output),
    url,
  }));

const headerTables = new WeakMap<Root, (path: string) => Record<string, string>[]>();

/** A route's content type and other headers. Of the config's globs, a later one wins. */
export function headersOf({ root, path }: Route): Pick<ManifestFile, 'type' | 'headers'> {
  let table = headerTables.get(root);
  if (!table) headerTables.set(root, (table = globTable(root.config.headers)));
  const own = table(path).flatMap((headers) => Object.entries(headers));
  if (own.length === 0) return { type: contentType(path), headers: REVALIDATE };
  const named = Object.fromEntries(own.map(([name, value]) => [name.toLowerCase(), value]));
  const { 'content-type': type = contentType(path), ...headers } = { ...REVALIDATE, ...named } as Record<
    string,
    string
  >;
  return { type, headers };
}

export function entryOf(route: Route, { size, sha256 }: { size: number; sha256: string }): ManifestFile {
  const { url, root, path, source, kind, redirect, lastmod } = route;
  const { type, headers } = headersOf(route);
  return { url, root: root.name, path, source: source?.path, kind, redirect, type, size, sha256, headers, lastmod };
}
