// Makes dist/. With --quick it only bundles, and removes nothing, so it is safe while tests run.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { bundle, dist, top } from './bundle.mjs';

const quick = process.argv.includes('--quick');

const types = join(dist, 'types');

function tsc(args, stdio) {
  const require = createRequire(import.meta.url);
  const description = require.resolve('typescript/package.json');
  const program = join(dirname(description), require(description).bin.tsc);
  return spawnSync(process.execPath, [program, ...args], { cwd: top, stdio, encoding: 'utf8' });
}

/** Most modules are no part of the public types, and theirs would be a third of the package. */
function removePrivateTypes() {
  const entries = ['', 'location', 'manifest'].map((folder) => join(types, folder, 'index.d.ts'));
  const { stdout } = tsc(['--listFilesOnly', '--ignoreConfig', '--module', 'nodenext', ...entries], 'pipe');
  const used = new Set(stdout.split(/\r?\n/).map((file) => resolve(top, file)));
  if (!used.has(entries[0])) throw new Error(`tsc did not list the public types:\n${stdout}`);
  for (const name of fs.readdirSync(types, { recursive: true })) {
    if (name.endsWith('.d.ts') && !used.has(join(types, name))) fs.rmSync(join(types, name));
  }
}

/** No module imports a feature's public types, so that deleting its folder removes them. The entry's types must. */
function linkFeatureTypes() {
  const imports = fs
    .readdirSync(join(types, 'features'))
    .filter((name) => fs.existsSync(join(types, 'features', name, 'public-types.d.ts')))
    .map((name) => `import './features/${name}/public-types.js';\n`);
  fs.appendFileSync(join(types, 'index.d.ts'), imports.join(''));
}

try {
  if (!quick) fs.rmSync(dist, { recursive: true, force: true });
  await bundle();
  if (!quick) process.exitCode = tsc(['-p', top], 'inherit').status ?? 1;
  if (process.exitCode === 0) {
    linkFeatureTypes();
    removePrivateTypes();
  }
} catch (thrown) {
  // esbuild has printed its own errors.
  if (!thrown.errors) throw thrown;
  process.exitCode = 1;
}
