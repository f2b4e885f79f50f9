import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { dependencyVersions, readPackage } from './dependencies.js';
import { packageFile } from './installation.js';
import { lazy, peerLoader } from './libraries.js';

// The bundler fills these in, as lists with spaces between the items.
/** The `dependencyVersions` that dist/program.cjs was made from. */
declare const PUBMAP_BUNDLED_VERSIONS: string | undefined;
/** Only in dist/program.cjs: the packages that it loads, whole or in part, from where they are installed. */
declare const PUBMAP_UNBUNDLED: string | undefined;

const IS_BUNDLE = typeof PUBMAP_UNBUNDLED !== 'undefined';

const versions = lazy(() => ({
  bundled: typeof PUBMAP_BUNDLED_VERSIONS === 'undefined' ? [] : PUBMAP_BUNDLED_VERSIONS.split(' '),
  installed: [...dependencyVersions(packageFile(''), IS_BUNDLE ? PUBMAP_UNBUNDLED!.split(' ') : undefined)],
}));

/** Whether a worker that runs dist/program.cjs has the same libraries as this thread. */
export const bundleHasSameLibraries = (): boolean =>
  IS_BUNDLE || versions().bundled.every((version) => versions().installed.includes(version));

/**
 * A digest of the versions of all libraries that a build may run. The bundled ones count for the library's entry points
 * too, since their workers may run dist/program.cjs. An installed version that equals the bundled one adds nothing, so the
 * command and the library have one digest until an upgrade sets them apart.
 */
export const librariesDigest = lazy((): string => {
  const { bundled, installed } = versions();
  return createHash('sha256')
    .update([...new Set([...bundled, ...installed])].sort().join(' '))
    .digest('hex')
    .slice(0, 16);
});

/** The version of the copy that `loadOptionalPeer` would load, without loading it; undefined if there is none. */
export function installedVersion(name: string, projectDir: string): string | undefined {
  const folder = peerLoader(name, projectDir)
    ?.resolve.paths(name)
    ?.find((path) => existsSync(join(path, name, 'package.json')));
  return folder && readPackage(join(folder, name)).version;
}
