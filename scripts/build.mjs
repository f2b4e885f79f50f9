// Makes dist/. With --quick it only bundles, and removes nothing, so it is safe while tests run.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { bundle, dist, top } from './bundle.mjs';

const quick = process.argv.includes('--quick');

function emitTypes() {
  const require = createRequire(import.meta.url);
  const description = require.resolve('typescript/package.json');
  const tsc = join(dirname(description), require(description).bin.tsc);
  return spawnSync(process.execPath, [tsc, '-p', top], { stdio: 'inherit' }).status ?? 1;
}

/** No module imports a feature's public types, so that deleting its folder removes them. The entry's types must. */
function linkFeatureTypes() {
  const types = join(dist, 'types');
  const imports = fs
    .readdirSync(join(types, 'features'))
    .filter((name) => fs.existsSync(join(types, 'features', name, 'public-types.d.ts')))
    .map((name) => `import './features/${name}/public-types.js';\n`);
  fs.appendFileSync(join(types, 'index.d.ts'), imports.join(''));
}

try {
  if (!quick) fs.rmSync(dist, { recursive: true, force: true });
  await bundle();
  if (!quick) process.exitCode = emitTypes();
  if (process.exitCode === 0) linkFeatureTypes();
} catch (thrown) {
  // esbuild has printed its own errors.
  if (!thrown.errors) throw thrown;
  process.exitCode = 1;
}
