import { dirname, join } from 'node:path';
import fs from 'fs-extra';
import { symlink } from '../location/index.js';
import { digest } from '../text/digest.js';
import { portablePath } from './paths.js';

/** Digests the code of the packages that a config imports, and the versions of all that those depend on. */
export function digestPackages(entries: readonly string[]): string {
  const direct = new Set(
    entries.flatMap((entry) => /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(entry)?.[0] ?? []),
  );
  const parts = [...direct].flatMap((folder) =>
    codeFiles(folder).map((file) => `${portablePath(dirname(folder), file)} ${digest(fs.readFileSync(file))}`),
  );
  const all = new Set(direct);
  for (const folder of all) {
    const description = fs.readJsonSync(join(folder, 'package.json'), { throws: false }) ?? {};
    parts.push(`${description.name}@${description.version}`);
    for (const name of Object.keys({ ...description.dependencies, ...description.peerDependencies })) {
      const dependency = findPackage(name, folder);
      if (dependency) all.add(dependency);
    }
  }
  return digest(parts.sort().join());
}

function codeFiles(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory()) return entry.name === 'node_modules' ? [] : codeFiles(join(folder, entry.name));
    return /\.([cm]?js|json)$/.test(entry.name) ? join(folder, entry.name) : [];
  });
}

function findPackage(name: string, from: string): string | undefined {
  const found = symlink.resolveAll(join(from, 'node_modules', name));
  return found ?? (dirname(from) === from ? undefined : findPackage(name, dirname(from)));
}
