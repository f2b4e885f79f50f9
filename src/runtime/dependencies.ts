// scripts/bundle.mjs runs this file by itself, so it imports only from Node.
import fs from 'node:fs';
import { dirname, sep } from 'node:path';

interface Package {
  version: string | undefined;
  dependencies: string[];
}

/**
 * The installed version of each dependency of a package, and of theirs in turn, as `USER>NAME@VERSION`. `only` picks
 * among the direct ones. Optional dependencies are left out: they are native builds, which their user pins exactly,
 * and they differ between platforms.
 */
export function dependencyVersions(packageDir: string, only?: readonly string[]): string[] {
  const versions: string[] = [];
  const packages = new Map<string, Package>();
  function visit(user: string, userDir: string, names: readonly string[]): void {
    const withCode = names.filter((name) => !name.startsWith('@types/'));
    if (withCode.length === 0) return;
    // pnpm links to a package, and keeps its dependencies beside the link's target.
    const realDir = fs.realpathSync.native(userDir);
    for (const name of withCode) {
      const dir = findPackage(name, realDir);
      if (dir && !packages.has(dir)) {
        const found = readPackage(dir);
        packages.set(dir, found);
        visit(`${name}@${found.version}`, dir, found.dependencies);
      }
      versions.push(`${user}>${name}@${dir ? packages.get(dir)!.version : 'missing'}`);
    }
  }
  visit('', packageDir, only ?? readPackage(packageDir).dependencies);
  return versions;
}

/** The folder in which Node finds a package. `require.resolve` is many times slower, and `exports` may forbid it. */
function findPackage(name: string, from: string): string | undefined {
  const dir = `${from}${from.endsWith(sep) ? '' : sep}node_modules${sep}${name}`;
  if (!from.endsWith(`${sep}node_modules`) && fs.existsSync(`${dir}${sep}package.json`)) return dir;
  const parent = dirname(from);
  return parent === from ? undefined : findPackage(name, parent);
}

const FIELDS = /"version"\s*:\s*"\d[^"]*"|"dependencies"\s*:\s*\{[^{}]*\}/g;

/** Parsing every package.json whole would double the cost, so that is done only where a field's name occurs twice. */
export function readPackage(dir: string): Package {
  try {
    const text = fs.readFileSync(`${dir}${sep}package.json`, 'utf8');
    const fields = text.match(FIELDS) ?? [];
    const hasRepeats = new Set(fields.map((field) => field.startsWith('"version'))).size < fields.length;
    const { version, dependencies } = JSON.parse(hasRepeats ? text.trimStart() : `{${fields.join()}}`);
    return { version, dependencies: Object.keys(dependencies ?? {}) };
  } catch {
    // A broken package is an error only for a build that loads it.
    return { version: undefined, dependencies: [] };
  }
}
