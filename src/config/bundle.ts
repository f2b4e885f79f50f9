import { isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BuildFailure, Loader, Plugin } from 'esbuild';
import fs from 'fs-extra';
import { ConfigError, type Diagnostic, error, PubmapError } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { packageFile } from '../runtime/installation.js';
import { decodeText } from '../text/decode.js';
import { digest } from '../text/digest.js';
import { type ImportRequest, resolveAlias } from './bundle-aliases.js';
import { type ConfigDependencies, observe, pathsTried } from './dependencies.js';
import { portablePath, realPath } from './paths.js';

/** A config file and its local imports as one ES module. Packages stay outside it, imported by their URLs. */
export interface Bundle {
  code: string;
  /** The digest of each file that went in. */
  inputs: Record<string, string>;
  /** The entry file of each package that it imports. */
  packages: string[];
  warnings: Diagnostic[];
  /** Absent if no list of paths can show that the imports still lead to the same files. */
  dependencies?: ConfigDependencies;
}

const OWN_MODULES: Record<string, string> = {
  pubmap: 'dist/index.js',
  'pubmap/location': 'dist/location.js',
  'pubmap/manifest': 'dist/manifest.js',
};
const LOADERS: Record<string, Loader> = {
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.jsx': 'jsx',
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.json': 'json',
};
const FILE_NAMES = ['import.meta.url', 'import.meta.dirname', 'import.meta.filename', '__dirname', '__filename'];

export async function bundleConfig(file: string): Promise<Bundle> {
  const { build } = await import('esbuild');
  // esbuild names files by their real paths.
  const dir = realPath(dirname(file));
  const bundle: Bundle = { code: '', inputs: {}, packages: [], warnings: [] };
  const dependencies: ConfigDependencies = {};
  let usesAliases = false;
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
      plugins: [
        noteDependencies(dependencies),
        inlineDefineConfig,
        keepPackagesOutside(bundle, dependencies, async (request) => {
          const found = await resolveAlias(request, dir, bundle.inputs);
          usesAliases ||= found !== undefined;
          return found;
        }),
        readLocalFiles(bundle, dir),
      ],
    });
    const code = outputFiles[0]!.text;
    // An import of a computed name takes in every file that matches, and plugins are not told of the search.
    return { ...bundle, code, dependencies: code.includes('__glob') || usesAliases ? undefined : dependencies };
  } catch (thrown) {
    const { errors } = thrown as Partial<BuildFailure>;
    if (!errors) throw thrown;
    throw new ConfigError(
      ...errors.flatMap(({ text, location, detail }) =>
        detail instanceof PubmapError
          ? detail.diagnostics
          : error('config-syntax', text, {
              file: portablePath(dir, resolve(dir, location?.file ?? file)),
              ...(location && { line: location.line, column: location.column + 1, length: location.length }),
              hint: text.includes('resolve') ? 'Check the path, or install the package.' : 'Mend the syntax here.',
            }),
      ),
    );
  }
}

const isPackageName = (path: string) => !/^\.\.?(\/|$)/.test(path) && !isAbsolute(path);

/** Looks before esbuild does, so that a change made meanwhile leaves the bundle out of date. */
const noteDependencies = (dependencies: ConfigDependencies): Plugin => ({
  name: 'dependencies',
  setup(build) {
    build.onResolve({ filter: /./ }, ({ path, resolveDir }) => {
      if (isBuiltin(path) || Object.hasOwn(OWN_MODULES, path)) return undefined;
      for (const place of pathsTried(path, resolveDir, isPackageName(path))) dependencies[place] ??= observe(place);
      return undefined;
    });
  },
});

/** Most configs want no more of Pubmap than `defineConfig`, and need not load the library for that. */
const inlineDefineConfig: Plugin = {
  name: 'define-config',
  setup(build) {
    build.onResolve({ filter: /^pubmap$/ }, ({ path, kind, namespace }) => {
      if (kind !== 'import-statement') return undefined;
      if (namespace === 'file') return { path, namespace: 'stand-in' };
      return { path: pathToFileURL(packageFile(OWN_MODULES.pubmap!)).href, external: true, sideEffects: false };
    });
    build.onLoad({ filter: /./, namespace: 'stand-in' }, () => ({
      contents: `export const defineConfig = (config) => config;
        export { build, ConfigError, loadConfig, Location, PubmapError, watch } from 'pubmap';`,
    }));
  },
};

const keepPackagesOutside = (
  bundle: Bundle,
  dependencies: ConfigDependencies,
  aliasOf: (request: ImportRequest) => Promise<string | undefined>,
): Plugin => ({
  name: 'packages',
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData || !isPackageName(path) || isBuiltin(path)) return undefined;
      const outside = (file: string) => ({
        path: kind === 'require-call' ? file : pathToFileURL(file).href,
        external: true,
      });
      if (Object.hasOwn(OWN_MODULES, path)) return outside(packageFile(OWN_MODULES[path]!));
      const { path: installed } = await build.resolve(path, { kind, resolveDir, pluginData: true });
      const found = installed || (await aliasOf({ path, kind, resolveDir }));
      if (!found) return undefined;
      const inside = installed ? undefined : { path: found };
      // A linked package is the author's own code, and is tracked as a local import.
      if (!/[\\/]node_modules[\\/]/.test(found)) return inside;
      bundle.packages.push(found);
      dependencies[found] = observe(found);
      return found.endsWith('.json') ? inside : outside(found);
    });
  },
});

const readLocalFiles = (bundle: Bundle, dir: string): Plugin => ({
  name: 'local-files',
  setup(build) {
    build.onLoad({ filter: /./, namespace: 'file' }, ({ path }) => {
      const bytes = fs.readFileSync(path);
      bundle.inputs[path] = digest(bytes);
      const loader = LOADERS[extname(path).toLowerCase()];
      if (!loader) return undefined;
      const text = decodeInput(bytes, portablePath(dir, path), bundle.warnings).replace(/^#!.*/, '');
      if (loader === 'json' || !FILE_NAMES.some((name) => text.includes(name))) return { contents: text, loader };
      // Each file keeps its own place, though the bundle has none.
      const values = [pathToFileURL(path).href, dirname(path), path, dirname(path), path];
      const places = values.map((value, index) => `const __pubmap${index} = ${JSON.stringify(value)};`);
      return { contents: places.join('') + text, loader };
    });
  },
});

function decodeInput(bytes: Buffer, file: string, diagnostics: Diagnostic[]): string {
  try {
    const warnings: Diagnostic[] = [];
    const text = decodeText(bytes, warnings);
    diagnostics.push(...warnings.map((found) => ({ ...found, file })));
    return text;
  } catch (thrown) {
    throw new PubmapError(...diagnosticsOf(thrown, file));
  }
}
