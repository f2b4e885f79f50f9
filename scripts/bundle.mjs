import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';
import { bundleProgram } from './program.mjs';
import { bundleStemmers } from './stemmers.mjs';

export const top = fileURLToPath(new URL('..', import.meta.url));
export const dist = join(top, 'dist');

const ENTRIES = {
  index: 'src/index.ts',
  location: 'src/location/index.ts',
  manifest: 'src/manifest/index.ts',
  'worker-modules': 'src/pipeline/worker.ts',
};
/** These only start dist/program.cjs. Importing even a built-in module would cost them more than all else they do. */
const STARTERS = { worker: 'src/pipeline/worker-entry.ts', cli: 'src/cli/index.ts' };
const BROWSER = { reload: 'src/serve/browser/reload.ts' };

/** Source loads libraries late with `require`, which an ES module does not have. */
const REQUIRE = "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);";

const builtInsWithoutImport = {
  name: 'built-ins-without-import',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: 'built-in' }));
    bundler.onLoad({ filter: /./, namespace: 'built-in' }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule('${path}');`,
    }));
  },
};

/** Bundles src/ into dist/, which is flat because src/runtime/installation.ts finds the package from there. */
export async function bundle() {
  const { version } = JSON.parse(fs.readFileSync(join(top, 'package.json'), 'utf8'));
  const define = {
    PUBMAP_RELEASE: JSON.stringify({ version, digest: digestSource() }),
    PUBMAP_BUNDLED_VERSIONS: JSON.stringify((await installedVersions()).join(' ')),
  };
  const program = await bundleProgram({ top, dist, define });
  const common = {
    absWorkingDir: top,
    outdir: dist,
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    define,
    write: false,
    logLevel: 'warning',
  };
  const library = await build({ ...common, entryPoints: ENTRIES, splitting: true, banner: { js: REQUIRE } });
  const starters = await build({ ...common, entryPoints: STARTERS, plugins: [builtInsWithoutImport] });
  const browser = await build({
    ...common,
    entryPoints: BROWSER,
    format: 'iife',
    platform: 'browser',
    target: 'es2020',
  });
  const search = await build({
    ...common,
    entryPoints: { search: 'src/features/search/browser/search.ts' },
    platform: 'browser',
    target: 'es2022',
    minify: true,
  });
  for (const file of [...search.outputFiles, ...(await bundleStemmers({ top, dist }))]) replace(file);
  // Chunks are named by their content and go first, so a Pubmap that is running from dist/ never misses one.
  const isEntry = ({ path }) => Object.hasOwn(ENTRIES, basename(path, '.js'));
  fs.mkdirSync(dist, { recursive: true });
  for (const file of [...program, ...library.outputFiles].toSorted((a, b) => isEntry(a) - isEntry(b))) replace(file);
  for (const file of [...browser.outputFiles, ...starters.outputFiles]) replace(file);
}

/** Uses the code that lists the versions at run time, since src/runtime/versions.ts compares the two lists. */
async function installedVersions() {
  const { code } = await transform(fs.readFileSync(join(top, 'src/runtime/dependencies.ts')), { loader: 'ts' });
  const { dependencyVersions } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  return dependencyVersions(top);
}

function digestSource() {
  const hash = createHash('sha256');
  const names = fs.readdirSync(join(top, 'src'), { recursive: true }).map((name) => name.replaceAll('\\', '/'));
  for (const name of names.filter((file) => /\.(ts|json)$/.test(file)).toSorted()) {
    hash.update(`${name}\0`).update(fs.readFileSync(join(top, 'src', name)));
  }
  return hash.digest('hex').slice(0, 32);
}

function replace({ path, text }) {
  if (fs.existsSync(path) && fs.readFileSync(path, 'utf8') === text) return;
  const temporary = `${path}.${process.pid}.tmp`;
  fs.writeFileSync(temporary, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  fs.renameSync(temporary, path);
}
