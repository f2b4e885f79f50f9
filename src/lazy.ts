import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

/** A value that is made when it is first asked for. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** Loads a dependency without awaiting. With `lazy`, a build that has no use for a library never pays for it. */
export const requireLibrary = <T>(name: string): T => createRequire(import.meta.url)(name) as T;

/** As `requireLibrary`, but it takes what `import` would, where a package has a build for each. */
export const requireModule = <T>(name: string): T =>
  requireLibrary(typeof import.meta.resolve === 'function' ? fileURLToPath(import.meta.resolve(name)) : name);
