import { createRequire } from 'node:module';
import { join } from 'node:path';
import { orNothing } from './or-nothing.js';

/** A package that the user installs. The project's copy comes first, as Pubmap may be installed globally or run by npx. */
export function loadOptionalPeer<T>(name: string, projectDir: string): T | undefined {
  const loaders = [join(projectDir, 'package.json'), import.meta.url].map((from) => createRequire(from));
  return loaders.find((load) => orNothing(() => load.resolve(name)))?.(name);
}
