import { join, resolve } from 'node:path';
import { identity, isWithin, portablePath } from './paths.js';
import type { ConfigIssue } from './schema.js';
import type { Settings } from './types.js';

interface GuardedPath {
  what: string;
  real: string;
  /** Whether Pubmap may write somewhere below it. */
  mayHold: boolean;
}

/** Outputs, a cache or a manifest that would overwrite or publish the project's files. Symlinks are seen through. */
export function dangerousOutputs(settings: Settings): ConfigIssue[] {
  const { dir, file, roots, templates, data } = settings;
  const named = (what: string, path: string, mayHold = false): GuardedPath => ({
    what: `${what} "${portablePath(dir, path)}"`,
    real: identity(path),
    mayHold,
  });
  const dataFiles = Object.values(data).filter((source) => typeof source === 'string');
  const precious = [
    { what: 'the project folder', real: identity(dir), mayHold: true },
    ...roots.map((root) => named('the source', root.source, true)),
    ...templates.map((folder) => named('the template folder', folder, identity(folder) === identity(dir))),
    named('the data folder', join(dir, 'data')),
    ...dataFiles.map((path) => named('the data file', resolve(dir, path))),
    named('the repository', join(dir, '.git')),
    named('the package file', join(dir, 'package.json')),
    ...(file ? [named('the config', file)] : []),
  ];
  const cache = named('the cache', settings.cache);
  const manifest = named('the manifest', settings.manifest);
  return [
    ...roots.flatMap(({ output }, index) =>
      clashOf(named('the output', output), [...precious, cache, manifest], {
        path: ['roots', index, 'output'],
        hint: 'Give the output a folder of its own, such as "public".',
      }),
    ),
    ...clashOf(cache, precious, { path: ['cache'], hint: 'Give the cache a folder of its own, such as ".pubmap".' }),
    ...clashOf(manifest, precious, {
      path: ['manifest'],
      hint: 'Name a file of its own, such as "publish-manifest.json".',
    }),
  ];
}

function clashOf(written: GuardedPath, precious: GuardedPath[], details: Omit<ConfigIssue, 'message'>): ConfigIssue[] {
  const held = precious.find(({ real }) => isWithin(real, written.real));
  const clash = held ?? precious.find(({ real, mayHold }) => !mayHold && isWithin(written.real, real));
  if (!clash) return [];
  const relation = clash.real === written.real ? 'is' : held ? 'contains' : 'lies inside';
  return [{ ...details, message: `${written.what} ${relation} ${clash.what}` }];
}
