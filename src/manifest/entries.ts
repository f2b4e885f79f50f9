import { dirname } from 'node:path';
import { portablePath } from '../config/paths.js';
import type { Settings } from '../config/types.js';
import { specialHeaders } from '../site/headers.js';
import type { Route } from '../site/route.js';
import { contentType } from '../text/content-type.js';
import type { ManifestFile, ManifestRoot } from './types.js';

const REVALIDATE = { 'cache-control': 'public, max-age=0, must-revalidate' };

export const manifestRoots = ({ roots, manifest }: Settings): ManifestRoot[] =>
  roots.map(({ name, source, output, url }) => ({
    name,
    source: portablePath(dirname(manifest), source),
    output: portablePath(dirname(manifest), output),
    url,
  }));

function headersOf(route: Route): Pick<ManifestFile, 'type' | 'headers'> {
  const special = specialHeaders(route);
  if (!special) return { type: contentType(route.path), headers: REVALIDATE };
  const { 'content-type': type = contentType(route.path), ...headers } = special;
  return { type, headers: { ...REVALIDATE, ...headers } };
}

export function entryOf(route: Route, { size, sha256 }: { size: number; sha256: string }): ManifestFile {
  const { location, root, path, source, kind, redirect, lastmod } = route;
  const { type, headers } = headersOf(route);
  return {
    url: location.uri,
    root: root.name,
    path,
    source: source?.spelling.normalize(),
    kind,
    redirect,
    type,
    size,
    sha256,
    headers,
    lastmod,
  };
}

/** A route's entry as its line of the manifest. */
export const lineOf = (route: Route, file: { size: number; sha256: string }): string =>
  JSON.stringify(entryOf(route, file));
