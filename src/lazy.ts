import { createRequire } from 'node:module';

/** A value that is made when it is first asked for. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** Loads a dependency without awaiting. With `lazy`, a build that has no use for a library never pays for it. */
export const requireLibrary = <T>(name: string): T => createRequire(import.meta.url)(name) as T;
