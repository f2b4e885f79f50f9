import { sep } from 'node:path';
import fs from 'fs-extra';
import { isWithin, portablePath, realPath } from '../config/paths.js';
import type { Config, RootConfig } from '../config/types.js';
import { type Diagnostic, error, PubmapError, warning } from '../diagnostics/diagnostic.js';
import { diagnosticsOf, systemCode } from '../diagnostics/thrown.js';
import { symlink } from '../location/index.js';
import { orNothing } from '../runtime/or-nothing.js';
import { compareText } from '../text/order.js';
import { type Conventions, conventionsOf } from './conventions.js';
import { matcher } from './globs.js';
import { isSkippedName, projectPlaces, writtenPlaces } from './skipped.js';
import type { SourceFile } from './source.js';
import { isSettled, matches, type Stamp, stampOf } from './stamp.js';

export interface Scan {
  files: SourceFile[];
  /** Every folder that was listed, and every symlink that was met. */
  waypoints: Set<string>;
  /** Where those symlinks lead, or would. */
  linkTargets: string[];
  diagnostics: Diagnostic[];
}

interface Folder {
  file: string;
  real: string;
  /** Below the source, with a final slash unless empty. */
  prefix: string;
  parent?: Folder;
}

/** What a scan took from each folder that gave it no message and holds no symlink, by root and folder. */
export type Listings = Map<string, { stamp: Stamp; found: (SourceFile | Folder)[] }>;

export interface ScanExtension {
  conventions?: Conventions;
  /** For roots that share a source: the path by which this one knows a file, or `undefined` if it is another's. */
  sharesSource?(root: RootConfig): ((path: string) => string | undefined) | undefined;
}

/**
 * Lists the files of every root, in an order that does not depend on the file system. A folder whose stamp is as
 * in `listings` is not listed again.
 */
export function scanSources(
  config: Config,
  extensions: readonly ScanExtension[] = [],
  listings: Listings = new Map(),
): Scan {
  const missing = config.roots.filter(({ source }) => !fs.statSync(source, { throwIfNoEntry: false })?.isDirectory());
  if (missing.length > 0) throw new PubmapError(...missing.map((root) => missingSource(config, root)));
  const scan: Scan = { files: [], waypoints: new Set(), linkTargets: [], diagnostics: [] };
  const reserved = projectPlaces(config);
  for (const [index, root] of config.roots.entries()) {
    const takes = conventionsOf(extensions, root)?.scanning(root, config.dir);
    const ownPath = extensions.map(({ sharesSource }) => sharesSource?.(root)).find(Boolean);
    // What conventions take may follow from a file of their own.
    if (takes) scanRoot(config, index, projectPlaces(config, 'under-conventions'), scan, new Map(), takes, ownPath);
    else scanRoot(config, index, reserved, scan, listings, takes, ownPath);
  }
  return scan;
}

const missingSource = (config: Config, root: RootConfig) =>
  error('missing-source', `the source folder "${portablePath(config.dir, root.source)}" does not exist`, {
    hint: `Create it, or correct the "source" of the root "${root.name}". The output was left as it is.`,
  });

function scanRoot(
  config: Config,
  index: number,
  reserved: Set<string>,
  scan: Scan,
  listings: Listings,
  takes?: (path: string) => boolean,
  ownPath = (path: string): string | undefined => path,
): void {
  const root = config.roots[index]!;
  const sources = config.roots.map(({ source }) => realPath(source));
  const written = writtenPlaces(config);
  const allowed = [realPath(config.dir), ...sources];
  const isExcluded = matcher(root.exclude);
  // An excluded folder may hold an exception.
  const prunesFolders = !root.exclude.some((glob) => glob.startsWith('!'));
  const warn = (code: string, file: string, message: string, hint: string) =>
    void scan.diagnostics.push(warning(code, message, { file: portablePath(config.dir, file), hint }));

  function follow(file: string, folder: Folder): string | undefined {
    if (root.symlinks === 'skip') return undefined;
    scan.waypoints.add(file);
    const real = symlink.resolveAll(file);
    if (real === undefined) {
      scan.linkTargets.push(symlink.linked(file) ?? file);
      return warn('symlink', file, 'this symlink leads nowhere, or back to itself', 'Mend or remove it.');
    }
    for (let above: Folder | undefined = folder; above; above = above.parent) {
      if (!isWithin(above.real, real)) continue;
      return warn('symlink', file, 'this symlink leads to a folder that contains it, a cycle', 'Remove or exclude it.');
    }
    if (written.some((place) => isWithin(real, place))) {
      return warn('symlink', file, 'this symlink leads to what Pubmap writes', 'Link to the source instead.');
    }
    if (root.symlinks === 'inside' && !allowed.some((place) => isWithin(real, place))) {
      const hint = `To publish it all the same, set symlinks: 'follow' on the root "${root.name}".`;
      return warn('symlink', file, 'this symlink leads outside the project, and is not published', hint);
    }
    scan.linkTargets.push(real);
    return real;
  }

  function list(folder: Folder): fs.Dirent[] {
    try {
      return fs.readdirSync(folder.file, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
    } catch (thrown) {
      // A folder that went during the scan has no files. One that cannot be read must not pass for empty.
      if (folder.parent && ['ENOENT', 'ENOTDIR'].includes(systemCode(thrown) ?? '')) return [];
      throw new PubmapError(...diagnosticsOf(thrown, portablePath(config.dir, folder.file)));
    }
  }

  function walk(folder: Folder): void {
    scan.waypoints.add(folder.file);
    for (const found of listingOf(folder)) {
      if ('prefix' in found) walk(found);
      else scan.files.push(found);
    }
  }

  function listingOf(folder: Folder): (SourceFile | Folder)[] {
    const [key, stats] = [`${index} ${folder.file}`, orNothing(() => fs.statSync(folder.file))];
    const last = listings.get(key);
    if (stats && last && matches(last.stamp, stats)) return last.found;
    const isSure = stats && isSettled(stampOf(stats), Date.now());
    const noted = () => scan.diagnostics.length + scan.linkTargets.length;
    const [before, found] = [noted(), [...entriesOf(folder)]];
    if (isSure && noted() === before) listings.set(key, { stamp: stampOf(stats), found });
    return found;
  }

  function* entriesOf(folder: Folder): Iterable<SourceFile | Folder> {
    for (const entry of list(folder)) {
      const { name } = entry;
      const spelling = folder.prefix + name;
      const path = spelling.normalize();
      if (takes ? !takes(path) : isSkippedName(name)) continue;
      const file = folder.file + sep + name;
      let real: string | undefined = folder.real + sep + name;
      const excluded = isExcluded(path);
      if (reserved.has(real) || (excluded && (prunesFolders || !entry.isDirectory()))) continue;
      if (name.includes('\ufffd') && !fs.existsSync(file)) {
        warn('encoding', file, 'this name is not valid UTF-8, so the file is not published', 'Rename it.');
        continue;
      }
      let kind: Pick<fs.Dirent, 'isFile' | 'isDirectory'> | undefined = entry;
      if (entry.isSymbolicLink()) {
        real = follow(file, folder);
        if (real === undefined) continue;
        kind = fs.statSync(real, { throwIfNoEntry: false });
      } else if (entry.isDirectory() && sources.includes(real)) {
        // A source inside a source belongs to the inner root.
        continue;
      }
      if (kind?.isDirectory()) yield { file, real, prefix: `${spelling}/`, parent: folder };
      const own = kind?.isFile() ? ownPath(path) : undefined;
      if (own === undefined || (own !== path && isExcluded(own))) continue;
      yield { id: `${root.name}/${spelling}`, root: index, path: own, spelling, file };
    }
  }

  walk({ file: root.source, real: sources[index]!, prefix: '' });
}
