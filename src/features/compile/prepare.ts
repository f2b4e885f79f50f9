import { dirname, join, resolve } from 'node:path';
import fs from 'fs-extra';
import { portablePath, realPath } from '../../config/paths.js';
import type { RootConfig, Settings } from '../../config/types.js';
import { warning } from '../../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../../diagnostics/thrown.js';
import { ResultCache } from '../../incremental/result-cache.js';
import { RELEASE } from '../../runtime/installation.js';
import { orNothing } from '../../runtime/or-nothing.js';
import { installedVersion, librariesDigest } from '../../runtime/versions.js';
import type { Snapshot } from '../../site/snapshot.js';
import { matcher } from '../../sources/globs.js';
import type { Source } from '../../sources/source.js';
import { sha256 } from '../../text/digest.js';
import type { Preparation } from '../feature.js';
import type { Compile } from './public-types.js';
import type { Compiled, Entries, Entry } from './result.js';

const ENTRY = /(?:^|\/)(?!_[^/]*\.s[ac]ss$)[^/]*(?<!\.d)\.(s[ac]ss|css|m?[jt]s|[jt]sx)$/i;
const IMPORTABLE = /\.(s[ac]ss|css|[cm]?[jt]sx?|json)$|^[^.]+$/i;

/** How an input stands now. A name that ends in a slash is a folder. */
function stateOf(name: string, dir: string): string {
  const path = resolve(dir, name);
  const read = () =>
    name.endsWith('/')
      ? fs
          .readdirSync(path)
          .filter((entry) => IMPORTABLE.test(entry))
          .sort()
          .join('/')
      : fs.readFileSync(path);
  return orNothing(() => sha256(read())) ?? '';
}

const optionsOf = ({ compile = [] }: RootConfig) =>
  (Array.isArray(compile) ? { entries: compile } : compile) as Exclude<Compile, readonly string[]>;

/** Compiles each entry that the cache has no current result for. */
export async function compileAll({ settings, sources, prepared }: Snapshot, report: Preparation): Promise<void> {
  const isEntry = settings.roots.map((root) => matcher(optionsOf(root).entries));
  const entries: Entries = {};
  const dir = realPath(settings.dir);
  for (const source of sources) {
    if (!ENTRY.test(source.path) || !isEntry[source.root]!(source.path)) continue;
    const entry = (entries[source.id] = await entryOf(source, settings, report));
    const files = Object.keys(entry.inputs).filter((name) => !name.endsWith('/'));
    report.inputs.push(source.file, ...files.map((name) => resolve(dir, name)));
    report.inputs.push(
      ...(optionsOf(settings.roots[source.root]!).loadPaths ?? []).map((folder) => resolve(dir, folder)),
    );
    report.diagnostics.push(...entry.warnings);
  }
  const [glob] = settings.roots.flatMap((root) => optionsOf(root).entries);
  if (glob !== undefined && Object.keys(entries).length === 0) {
    const hint = 'A glob starts at the root’s source, as in "css/site.scss".';
    report.diagnostics.push(warning('compile', `"${glob}" in "compile" matches no stylesheet or script`, { hint }));
  }
  prepared.compile = entries;
}

async function entryOf(source: Source, settings: Settings, report: Preparation): Promise<Entry> {
  const dir = realPath(settings.dir);
  const root = settings.roots[source.root]!;
  const nameOf = (path: string) => portablePath(dir, realPath(path));
  const loadPaths = (optionsOf(root).loadPaths ?? []).map((folder) => resolve(dir, folder));
  const sourceFolders = settings.roots.map((each) => realPath(each.source));
  const tools = [RELEASE.digest, librariesDigest(), installedVersion('sass-embedded', dir)];
  const hasLiquid =
    /\.s[ac]ss$/i.test(source.path) && /^\W{0,3}---[^]*\{[{%]/.test(fs.readFileSync(source.file, 'utf8'));
  const key = sha256(
    JSON.stringify([
      source.id,
      tools,
      [source.file, ...loadPaths, ...sourceFolders].map(nameOf),
      hasLiquid && settings.site,
    ]),
  );
  const cache = new ResultCache(settings.cache);
  const last = orNothing(() => JSON.parse(cache.get(key)!.toString()) as Compiled);
  if (last && Object.entries(last.inputs).every(([name, state]) => stateOf(name, dir) === state)) {
    return { ...last, key, isBroken: false };
  }

  const started = Date.now();
  try {
    const request = {
      file: realPath(source.file),
      dir,
      loadPaths,
      sourceFolders,
      root: realPath(root.source),
      site: settings.site,
    };
    const { files, ...made } = await (await import('./bundle.js')).bundle(request);
    const own = files.filter((file) => !file.includes('node_modules'));
    const folders = [...own.map((file) => dirname(file)), ...loadPaths, request.root].map(
      (folder) => `${nameOf(folder) || '.'}/`,
    );
    // The project folder also holds what builds write.
    const names = [...files.map(nameOf), ...folders.filter((folder) => folder !== './'), 'tsconfig.json'];
    const compiled: Compiled = {
      ...made,
      inputs: Object.fromEntries(names.sort().map((name) => [name, stateOf(name, dir)])),
    };
    // A file that changed while it was compiled may have been read before that.
    const isSettled = files.every((file) => (orNothing(() => fs.statSync(file).ctimeMs) ?? Infinity) < started);
    cache.set(
      key,
      Buffer.from(
        JSON.stringify(
          isSettled ? compiled : { ...compiled, inputs: { ...compiled.inputs, [nameOf(source.file)]: '' } },
        ),
      ),
    );
    return { ...compiled, key, isBroken: false };
  } catch (thrown) {
    const faults = diagnosticsOf(thrown, portablePath(settings.dir, source.file));
    report.diagnostics.push(...faults);
    report.inputs.push(...faults.flatMap(({ file }) => (file ? join(dir, file) : [])));
    const ending = /ss$/i.test(source.path) ? '.css' : '.js';
    const { outputs = [{ ending, text: '', sourceMap: '' }], inputs = {}, assets = {} } = last ?? {};
    return { outputs, inputs, assets, warnings: [], key, isBroken: true };
  }
}
