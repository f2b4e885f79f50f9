import { dirname, resolve } from 'node:path';
import fs from 'fs-extra';
import type { Manifest } from '../manifest/types.js';
import { orNothing } from '../runtime/or-nothing.js';
import { Journal, type Written } from './journal.js';

/** Tells whether Pubmap wrote a file's present bytes, by the manifest and the journal. The cache may be gone. */
export function readOwnership(manifest: string): (written: Written) => boolean {
  const keyOf = ({ file, sha256 }: Written) => `${sha256} ${file}`;
  // A manifest that is missing or damaged vouches for nothing.
  const listed = orNothing(() => filesIn(manifest)) ?? [];
  const keys = new Set([...listed, ...new Journal(manifest).read()].map(keyOf));
  return (written) => keys.has(keyOf(written));
}

function filesIn(manifest: string): Written[] {
  const { roots, files } = JSON.parse(fs.readFileSync(manifest, 'utf8').replace(/^\ufeff/, '')) as Manifest;
  const outputs = new Map(roots.map(({ name, output }) => [name, output]));
  return files.map(({ root, path, sha256 }) => ({
    file: resolve(dirname(manifest), outputs.get(root)!, path),
    sha256,
  }));
}
