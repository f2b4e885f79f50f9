import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { fail, PubmapError } from '../diagnostics/diagnostic.js';
import { diagnosticsOf, systemCode } from '../diagnostics/thrown.js';
import { failDamaged, MANIFEST, parseDocument } from './schema.js';
import type { Manifest } from './types.js';

export const DEFAULT_MANIFEST = 'publish-manifest.json';

const KIND = { noun: 'manifest', code: 'manifest', remedy: 'Run "pubmap build" to write a new one.' };

/** Reads and checks a manifest. Rejects with a `PubmapError` if it is missing, damaged or of a newer version. */
export async function readManifest(path: string | URL = DEFAULT_MANIFEST): Promise<Manifest> {
  const name = typeof path === 'string' ? path : fileURLToPath(path);
  return parseManifest(await readManifestBytes(name), name);
}

/** @internal Left out of the published types, which must not need Node's. */
export async function readManifestBytes(path: string): Promise<Buffer> {
  try {
    return await readFile(path);
  } catch (thrown) {
    if (systemCode(thrown) === 'EISDIR') {
      fail('no-manifest', `"${path}" is a folder`, { hint: `Name a manifest, such as ${DEFAULT_MANIFEST}.` });
    }
    if (systemCode(thrown) !== 'ENOENT') throw new PubmapError(...diagnosticsOf(thrown));
    fail('no-manifest', `there is no manifest at "${path}"`, { hint: 'Run "pubmap build" first: it writes one.' });
  }
}

/** @internal */
export function parseManifest(bytes: Buffer, name: string): Manifest {
  const manifest = parseDocument(MANIFEST, bytes, name, KIND);
  const roots = new Set(manifest.roots.map((root) => root.name));
  const urls = new Set<string>();
  for (const { url, root } of manifest.files) {
    if (!roots.has(root)) failDamaged(KIND, name, `${url} is of the root "${root}", which it does not list`);
    // A failed build's manifest also lists the files kept from the previous build, so a URL may repeat.
    if (urls.has(url) && manifest.ok) failDamaged(KIND, name, `it lists ${url} twice`);
    urls.add(url);
  }
  return manifest;
}
