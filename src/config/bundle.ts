import { isBuiltin } from 'node:module';
import { dirname, extname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BuildFailure, Loader, Plugin } from 'esbuild';
import fs from 'fs-extra';
import { ConfigError, error } from '../diagnostics/diagnostic.js';
import { digest } from '../digest.js';
import { packageFile } from '../installation.js';
import { decodeText } from '../text/decode.js';
import { portablePath } from './paths.js';

/** A config file and its local imports as one ES module. Packages stay outside it, imported by their URLs. */
export interface Bundle {
  code: string;
  /** The digest of each file that went in. */
  inputs: Record<string, string>;
  /** The entry file of each package that it imports. */
  packages: string[];
}

const OWN_MODULES: Record<string, string> = {
  pubmap: 'dist/index.js',
  'pubmap/location': 'dist/location.js',
  'pubmap/manifest': 'dist/manifest.js',
};
const LOADERS: Record<string, Loader> = { '.ts': 'ts', '.mts': 'ts', '.cts': 'ts', '.json': 'json' };
const FILE_NAMES = ['import.meta.url', 'import.meta.dirname', 'import.meta.filename', '__dirname', '__filename'];

export async function bundleConfig(file: string): Promise<Bundle> {
  const { build } = await import('esbuild');
  const dir = dirname(file);
  const bundle: Bundle = { code: '', inputs: {}, packages: [] };
  try {
    const { outputFiles } = await build({
      entryPoints: [file],
      absWorkingDir: dir,
      bundle: true,
      write: false,
      format: 'esm',
      platform: 'node',
      target: `node${process.versions.node}`,
      mainFields: ['main'],
      conditions: [],
      tsconfigRaw: {},
      sourcemap: 'inline',
      sourcesContent: false,
      logLevel: 'silent',
      // Local CommonJS files call require, which an ES module lacks.
      banner: {
        js: `import { createRequire as __req } from 'node:module'; const require = __req(${JSON.stringify(file)});`,
      },
      define: Object.fromEntries(FILE_NAMES.map((name, index) => [name, `__pubmap${index}`])),
      plugins: [keepPackagesOutside(bundle), readLocalFiles(bundle)],
    });
    return { ...bundle, code: outputFiles[0]!.text };
  } catch (thrown) {
    const { errors } = thrown as Partial<BuildFailure>;
    if (!errors) throw thrown;
    throw new ConfigError(
      ...errors.map(({ text, location }) =>
        error('config-syntax', text, {
          file: portablePath(dir, resolve(dir, location?.file ?? file)),
          ...(location && { line: location.line, column: location.column + 1, length: location.length }),
          hint: text.includes('resolve') ? 'Check the path, or install the package.' : 'Mend the syntax here.',
        }),
      ),
    );
  }
}

const keepPackagesOutside = (bundle: Bundle): Plugin => ({
  name: 'packages',
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData || kind === 'entry-point' || isBuiltin(path)) return undefined;
      if (Object.hasOwn(OWN_MODULES, path)) {
        return { path: pathToFileURL(packageFile(OWN_MODULES[path]!)).href, external: true };
      }
      const found = await build.resolve(path, { kind, resolveDir, pluginData: true });
      // A linked package is the author's own code, and is tracked as a local import.
      if (!/[\\/]node_modules[\\/]/.test(found.path)) return undefined;
      bundle.packages.push(found.path);
      if (found.path.endsWith('.json')) return undefined;
      return { path: kind === 'require-call' ? found.path : pathToFileURL(found.path).href, external: true };
    });
  },
});

const readLocalFiles = (bundle: Bundle): Plugin => ({
  name: 'local-files',
  setup(build) {
    build.onLoad({ filter: /\.([cm]?[jt]s|json)$/ }, ({ path }) => {
      const bytes = fs.readFileSync(path);
      bundle.inputs[path] = digest(bytes);
      const loader = LOADERS[extname(path)] ?? 'js';
      const text = decodeText(bytes).replace(/^#!.*/, '');
      if (loader === 'json' || !FILE_NAMES.some((name) => text.includes(name))) return { contents: text, loader };
      // Each file keeps its own place, though the bundle has none.
      const values = [pathToFileURL(path).href, dirname(path), path, dirname(path), path];
      const places = values.map((value, index) => `const __pubmap${index} = ${JSON.stringify(value)};`);
      return { contents: places.join('') + text, loader };
    });
  },
});
