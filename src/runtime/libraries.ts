import { createRequire } from 'node:module';
import { join } from 'node:path';
import { orNothing } from './or-nothing.js';

/**
 * A value that is made when it is first asked for. `lazy<Type>(() => require('name'))` loads a library only for a build
 * that uses it. The name must be a literal, so that the bundler sees it; the bundles and Vitest each supply `require`.
 */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** The `require` that finds an optional peer. The project's comes first, as Pubmap may be global or run by npx. */
export function peerLoader(name: string, projectDir: string): NodeJS.Require | undefined {
  const loaders = [join(projectDir, 'package.json'), import.meta.url].map((from) => createRequire(from));
  return loaders.find((load) => orNothing(() => load.resolve(name)));
}

/** Loads a package that the user installs. */
export const loadOptionalPeer = <T>(name: string, projectDir: string): T | undefined =>
  peerLoader(name, projectDir)?.(name);
