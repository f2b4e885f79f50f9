import { basename, dirname, extname, join, resolve } from 'node:path';
import type { BuildOptions, Message, Plugin } from 'esbuild';
import fs from 'fs-extra';
import { isWithin, portablePath } from '../../config/paths.js';
import { type Diagnostic, error, PubmapError, warning } from '../../diagnostics/diagnostic.js';
import { Uri } from '../../location/index.js';
import { isRooted, splitLink } from '../../site/links.js';
import { withContentHash } from '../../site/output-path.js';
import { decodeText } from '../../text/decode.js';
import { sha256 } from '../../text/digest.js';
import { isFile, relativeLink, type Request } from './paths.js';
import type { Compiled } from './result.js';
import { compileSass } from './sass.js';

const SMALL_FILES = ['.svg', '.png', '.jpg', '.jpeg', '.gif', '.webp', '.avif'];

/** One entry with all that it imports, minified. `files` are those that were read. */
export async function bundle(request: Request): Promise<Omit<Compiled, 'inputs'> & { files: string[] }> {
  const { file, dir, sourceFolders } = request;
  const files = new Set([file]);
  const assets: Record<string, string> = {};
  const warnings: Diagnostic[] = [];

  /** A link as the entry would write it. One that leads to no file stays as it is, for the job to report. */
  function rebased(link: string, folder: string): string {
    const { path, suffix } = splitLink(link) ?? {};
    const target = path && !isRooted(path) && resolve(folder, Uri.decode(path));
    if (!target || !isFile(target)) return link;
    const isSource = sourceFolders.some((source) => isWithin(target, source)) && !target.includes('node_modules');
    if (isSource || !(isWithin(target, dir) || target.includes('node_modules'))) {
      return relativeLink(dirname(file), target) + suffix;
    }
    const name = withContentHash(`assets/${basename(target)}`, sha256(fs.readFileSync(target)));
    assets[name] = portablePath(dir, target);
    files.add(target);
    return `@/${name.split('/').map(Uri.encode).join('/')}${suffix}`;
  }

  const sources: Plugin = {
    name: 'pubmap',
    setup(build) {
      build.onResolve({ filter: /^/ }, ({ kind, path, resolveDir }) => {
        if (kind === 'url-token') return { path: rebased(path, resolveDir), external: true };
        return /^(\/|https?:)/.test(path) && kind !== 'entry-point' ? { path, external: true } : undefined;
      });
      build.onLoad({ filter: /\.(s[ac]ss)$/ }, async ({ path }) => {
        const made = await compileSass(path, request, warnings);
        for (const loaded of made.files) files.add(loaded);
        return { contents: made.css, loader: 'css' };
      });
      // esbuild reads only UTF-8.
      build.onLoad({ filter: /\.(css|[cm]?[jt]sx?)$/ }, ({ path }) => ({
        contents: decodeText(fs.readFileSync(path)),
        loader: 'default',
      }));
    },
  };

  const { build } = await import('esbuild');
  const run = (options: BuildOptions) =>
    build({
      entryPoints: [file],
      absWorkingDir: dir,
      outdir: dirname(file),
      outExtension: { '.js': '.out.js', '.css': '.out.css' },
      bundle: true,
      format: 'esm',
      minify: true,
      target: ['es2022', 'chrome100', 'firefox100', 'safari16'],
      sourcemap: 'external',
      loader: Object.fromEntries(SMALL_FILES.map((ending) => [ending, 'dataurl'])),
      plugins: [sources],
      logLevel: 'silent',
      ...options,
      metafile: true,
      write: false,
    });

  let result = await run({}).catch((thrown: { errors?: Message[] }) => {
    throw thrown.errors ? new PubmapError(...thrown.errors.flatMap((message) => faultsOf(message, dir))) : thrown;
  });
  const { inputs, outputs } = result.metafile;
  const script = Object.entries(outputs).find(([name]) => name.endsWith('.js'))?.[1];
  if (script && script.exports.length === 0 && !script.imports.some(({ kind }) => kind === 'import-statement')) {
    // What is no module keeps its global names. Any other script must work without type="module", if it can.
    const isPlain = extname(file) === '.js' && Object.values(inputs).every(({ format }) => !format);
    const usesModuleSyntax = result.outputFiles.some(
      ({ path, text }) => path.endsWith('.js') && text.includes('import.meta'),
    );
    if (!usesModuleSyntax) {
      result = await run(isPlain ? { bundle: false, format: undefined } : { format: 'iife' }).catch(() => result);
    }
  }
  for (const name of Object.keys(inputs)) if (isFile(resolve(dir, name))) files.add(resolve(dir, name));
  for (const { location, text } of result.warnings) {
    if (location && !/node_modules|\.s[ac]ss$/.test(location.file)) {
      warnings.push(warning('compile', text, placeOf(location, dir)));
    }
  }
  const textOf = (ending: string) => result.outputFiles.find(({ path }) => path.endsWith(ending))?.text;
  return {
    outputs: (['.js', '.css'] as const).flatMap((ending) => {
      const text = textOf(ending);
      return text === undefined ? [] : { ending, text, sourceMap: textOf(`${ending}.map`) ?? '{}' };
    }),
    assets,
    warnings,
    files: [...files],
  };
}

const placeOf = ({ file, line, column, length }: NonNullable<Message['location']>, dir: string) => ({
  file: portablePath(dir, join(dir, file)),
  // Such a line would be one of the CSS that Sass made.
  ...(!/\.s[ac]ss$/.test(file) && { line, column: column + 1, length }),
});

function faultsOf({ detail, text, location, notes }: Message, dir: string): readonly Diagnostic[] {
  if (detail instanceof PubmapError) return detail.diagnostics;
  const hint = text.startsWith('Could not resolve')
    ? 'Correct the path, or install the package.'
    : (notes[0]?.text ?? 'Correct this line.');
  return [error('compile', text, { ...(location && placeOf(location, dir)), hint })];
}
