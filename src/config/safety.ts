import { join } from 'node:path';
import { isWithin, portablePath, realPath } from './paths.js';
import type { ConfigIssue } from './schema.js';
import type { Settings } from './types.js';

// The file systems of macOS and Windows take "Public" and "public" for one folder.
const identity = (path: string) => (process.platform === 'linux' ? realPath(path) : realPath(path).toLowerCase());

/** Outputs that would overwrite or publish the project's own files. Symlinks are seen through. */
export function dangerousOutputs(settings: Settings): ConfigIssue[] {
  const { dir, roots } = settings;
  const place = (what: string, path: string, mayHoldOutput: boolean) => ({ what, real: identity(path), mayHoldOutput });
  const named = (what: string, path: string, mayHoldOutput = false) =>
    place(`${what} "${portablePath(dir, path)}"`, path, mayHoldOutput);
  const precious = [
    place('the project folder', dir, true),
    ...roots.map((root) => named('the source', root.source, true)),
    ...settings.templates.map((folder) => named('the template folder', folder, identity(folder) === identity(dir))),
    named('the data folder', join(dir, 'data')),
    named('the repository', join(dir, '.git')),
    named('the cache', settings.cache),
    named('the manifest', settings.manifest),
  ];
  return roots.flatMap((root, index) => {
    const output = identity(root.output);
    const held = precious.find(({ real }) => isWithin(real, output));
    const clash = held ?? precious.find(({ real, mayHoldOutput }) => !mayHoldOutput && isWithin(output, real));
    if (!clash) return [];
    const relation = clash.real === output ? 'is' : held ? 'contains' : 'lies inside';
    return {
      path: ['roots', index, 'output'],
      message: `the output "${portablePath(dir, root.output)}" ${relation} ${clash.what}`,
      hint: 'Give the output a folder of its own, such as "public".',
    };
  });
}
