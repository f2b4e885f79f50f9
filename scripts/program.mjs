import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';

/** These start processes or threads from their own files, or no build needs them. */
const EXTERNAL = [
  'esbuild',
  'chokidar',
  'ws',
  'fresh',
  'range-parser',
  'jsonc-parser',
  'katex',
  'gemoji',
  'image-meta',
  'acorn',
  'chardet',
  'ssh-config',
];

/** These are bundled, but load their rarer grammars or their native module from where they are installed. */
const PARTLY_EXTERNAL = ['highlight.js', 'satteri'];

/**
 * A script has no `import()`, so each import of an external package becomes a module that hands the work to `__import`,
 * which src/runtime/program.ts supplies. That module exports `then`, so awaiting it gives the package itself.
 */
const realImports = {
  name: 'real-imports',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
      const isExternal = isBuiltin(path) || EXTERNAL.some((name) => `${path}/`.startsWith(`${name}/`));
      return kind === 'dynamic-import' && isExternal ? { path, namespace: 'import' } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: 'import' }, ({ path }) => ({
      contents: `export const then = (resolve, reject) => __import('${path}').then(resolve, reject);`,
    }));
    bundler.onLoad({ filter: /src[\\/]runtime[\\/]import-module\.ts$/ }, () => ({
      contents: 'export const importModule = __import;',
    }));
  },
};

/** satteri's loader finds the native module for the platform, and must do so from where it is installed. */
const installedBinding = {
  name: 'installed-binding',
  setup(bundler) {
    bundler.onResolve({ filter: /^#binding$/ }, () => ({ path: 'binding', namespace: 'satteri' }));
    bundler.onLoad({ filter: /./, namespace: 'satteri' }, () => ({
      contents: `const load = require('node:module').createRequire(__url);
        module.exports = load(require('node:path').join(load.resolve('satteri'), '../../index.js'));`,
    }));
  },
};

/** Over half of the registry's types have no file extension, and so can never be asked for. */
const typesWithExtensions = {
  name: 'types-with-extensions',
  setup(bundler) {
    bundler.onLoad({ filter: /mime-db[\\/]db\.json$/ }, ({ path }) => {
      const types = Object.entries(JSON.parse(fs.readFileSync(path, 'utf8'))).filter(([, type]) => type.extensions);
      return { contents: `module.exports = JSON.parse(${JSON.stringify(JSON.stringify(Object.fromEntries(types)))});` };
    });
  },
};

/** Each module that imports a CommonJS package would get its own copy of the exports, made of slow getters. */
const oneImportOfFs = {
  name: 'one-import-of-fs',
  setup(bundler) {
    bundler.onResolve({ filter: /^fs-extra$/, namespace: 'file' }, ({ path, resolveDir }) => ({
      path,
      namespace: 'once',
      pluginData: resolveDir,
    }));
    bundler.onLoad({ filter: /./, namespace: 'once' }, ({ path, pluginData }) => ({
      contents: `export default require('${path}');`,
      resolveDir: pluginData,
    }));
  },
};

/** The program is one function, so that starting it need not copy its text into one. */
const OPENING = '(function (module, require, __url, __import) {"use strict";';

/** dist/program.cjs, as src/runtime/program.ts runs it, and the licences of the packages in it. */
export async function bundleProgram({ top, dist, define }) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: top,
    entryPoints: ['src/cli/parts.ts'],
    bundle: true,
    external: EXTERNAL,
    format: 'cjs',
    platform: 'node',
    target: 'node20.19',
    define: {
      ...define,
      'import.meta.url': '__url',
      PUBMAP_UNBUNDLED: JSON.stringify([...EXTERNAL, ...PARTLY_EXTERNAL].join(' ')),
    },
    alias: { liquidjs: 'liquidjs/dist/liquid.node.mjs' },
    plugins: [realImports, installedBinding, oneImportOfFs, typesWithExtensions],
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'none',
    metafile: true,
    write: false,
    logLevel: 'warning',
    // An import() of a computed name would throw in the program. Source uses `importModule` for that.
    logOverride: { 'unsupported-dynamic-import': 'error' },
  });
  // esbuild leaves regular expressions as they are written, and ASCII is the quickest to load.
  const code = outputFiles[0].text.replace(
    /[\x80-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const digest = createHash('sha256').update(code).digest('hex').slice(0, 32);
  return [
    {
      path: join(dist, 'program.cjs'),
      text: `// ${digest} The licences of the packages in it are in LICENSES.txt.\n${OPENING}${code}\n})`,
    },
    { path: join(dist, 'LICENSES.txt'), text: licencesOf(Object.keys(metafile.inputs), top) },
  ];
}

function licencesOf(inputs, top) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].toSorted().map((folder) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(join(top, folder, 'package.json'), 'utf8'));
    const file = fs.readdirSync(join(top, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? fs.readFileSync(join(top, folder, file), 'utf8').trim() : ''}\n`;
  });
  return notices.join(`\n${'-'.repeat(80)}\n\n`);
}
