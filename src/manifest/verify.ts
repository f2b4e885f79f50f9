import { dirname, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import fs from 'fs-extra';
import { portablePath } from '../config/paths.js';
import { type Diagnostic, error } from '../diagnostics/diagnostic.js';
import { diagnosticsOf, systemCode } from '../diagnostics/thrown.js';
import { digestFile } from '../sources/file-bytes.js';
import type { LocatedManifest } from './locate.js';
import type { ManifestFile } from './types.js';

const FILES_PER_TURN = 16;

export interface Mismatch {
  file: ManifestFile;
  problem: 'missing' | 'altered';
}

async function problemOf(path: string, { size, sha256 }: ManifestFile, signal?: AbortSignal) {
  try {
    const stats = fs.lstatSync(path);
    const isSame = stats.isFile() && stats.size === size && (await digestFile(path, size, signal)) === sha256;
    return isSame ? undefined : 'altered';
  } catch (thrown) {
    if (['ENOENT', 'ENOTDIR'].includes(systemCode(thrown) ?? '')) return 'missing';
    throw thrown;
  }
}

export function mismatchError(path: string, problem: Mismatch['problem']): Diagnostic {
  const hint = 'Run "pubmap build" to restore it.';
  return problem === 'missing'
    ? error('missing', `"${path}" is missing`, { hint })
    : error('altered', `"${path}" differs from the manifest`, { hint });
}

/** Hashes each of `files` and compares it with the manifest. File times are never taken as proof. */
export async function verifyFiles(located: LocatedManifest, files: readonly ManifestFile[], signal?: AbortSignal) {
  const mismatches: Mismatch[] = [];
  const diagnostics: Diagnostic[] = [];
  for (const [index, file] of files.entries()) {
    // Small files are read synchronously, which is quicker, so signals and sockets need a turn now and then.
    if (index % FILES_PER_TURN === 0) await nextTurn();
    signal?.throwIfAborted();
    const path = located.outputOf(file);
    try {
      const problem = await problemOf(path, file, signal);
      if (!problem) continue;
      mismatches.push({ file, problem });
      diagnostics.push(mismatchError(portablePath(dirname(located.path), path), problem));
    } catch (thrown) {
      diagnostics.push(...diagnosticsOf(thrown));
    }
  }
  return { mismatches, diagnostics };
}

/** The files in the outputs that the manifest does not list, leaving out a `.git`. */
export function unlistedFiles(located: LocatedManifest): string[] {
  const { roots, files } = located.manifest;
  const listed = new Set(files.map((file) => located.outputOf(file).normalize()));
  const outputs = roots.map((root) => located.folderOf(root, 'output'));
  const present = outputs.filter((output) => fs.statSync(output, { throwIfNoEntry: false })?.isDirectory());
  return [...new Set(present.flatMap(filesBelow))].filter((path) => !listed.has(path.normalize())).sort();
}

const filesBelow = (folder: string): string[] =>
  fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === '.git') return [];
    return entry.isDirectory() ? filesBelow(join(folder, entry.name)) : join(folder, entry.name);
  });
