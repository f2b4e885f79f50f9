import { dirname, join, resolve } from 'node:path';
import fs from 'fs-extra';
import { identity, isWithin, portablePath } from '../config/paths.js';
import { folderUrl } from '../config/resolve.js';
import { ConfigError, type Diagnostic, error } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/nearest.js';
import { Uri } from '../location/index.js';
import { commonFolder } from '../manifest/locate.js';
import { staysBelow } from '../manifest/schema.js';
import type { Manifest } from '../manifest/types.js';
import { DirectoryStore } from './directory-store.js';
import type { Store } from './store.js';
import type { Place, Project, Target } from './types.js';

function refuse(message: string, hint: string): never {
  throw new ConfigError(error('target', message, { hint }));
}

const projectDir = ({ config, located }: Project) => config?.dir ?? dirname(resolve(located.path));

/** What a word on the command line means. Nothing is read from a place or written to it yet. */
export async function openTarget(
  word: string,
  url: string | undefined,
  project: Project,
  diagnostics: Diagnostic[],
): Promise<Target> {
  const { manifest } = project.located;
  const named = project.config?.deploy ?? {};
  const scope = url === undefined ? undefined : prefixOf(url, manifest);
  const isNamed = Object.hasOwn(named, word);
  if (!isNamed) refuseSlip(word, Object.keys(named));
  const mapping = isNamed ? Object.entries(named[word]!) : [[scope ?? soleUrl(manifest), word] as const];
  if (mapping.length === 0) refuse(`the target "${word}" has no places`, 'Map a URL prefix to a directory or bucket.');

  const places: Place[] = [];
  for (const [prefix, written] of mapping) {
    const store = await openStore(written, isNamed ? projectDir(project) : '.', project, diagnostics);
    const place = { url: prefixOf(prefix, manifest), store };
    const twin = places.find((other) => other.store.address === store.address || other.url === place.url);
    if (twin) {
      const both = `${twin.url} to "${twin.store.name}" and ${place.url} to "${store.name}"`;
      refuse(`the target "${word}" maps ${both}`, 'Give each URL prefix one place of its own.');
    }
    places.push(place);
  }
  return { places, isNamed, scope };
}

/** A mistyped name must not become a new directory. */
function refuseSlip(word: string, names: string[]): void {
  if (names.length === 0 || /[\\/:]/.test(word) || fs.existsSync(word)) return;
  const guess = didYouMean(word, names) ?? `The config has: ${names.join(', ')}.`;
  refuse(`there is no target named "${word}"`, `${guess} For a new directory, write "./${word}".`);
}

/** A prefix with no host is on the first root's, unless some root has none either. */
function prefixOf(written: string, { roots }: Manifest): string {
  if (!/^(https?:\/\/[^/]|\/(?!\/))[^?#]*$/i.test(written) || !Uri.from(written)) {
    refuse(`"${written}" is not a URL prefix`, 'Write it like "https://example.org/docs/" or "/docs/".');
  }
  const base = roots.find(({ url }) => url.startsWith('/')) ?? roots[0];
  return folderUrl(
    Uri.parse(written)
      .absolute(base?.url ?? '/')
      .toString(),
  );
}

function soleUrl({ roots }: Manifest): string {
  const hosts = [...new Set(roots.map(({ url }) => Uri.parse(url).with({ path: '/' }).toString()))];
  if (hosts.length > 1) {
    refuse(
      `the site has ${hosts.length} hosts, and one place can serve only one: ${hosts.join(', ')}`,
      `Choose one with "--url ${hosts[0]}", or give each its place in a target under "deploy" in the config.`,
    );
  }
  return commonFolder(roots.map(({ url }) => url)) || '/';
}

async function openStore(written: string, base: string, project: Project, diagnostics: Diagnostic[]): Promise<Store> {
  if (/^s3:/i.test(written)) {
    const [, bucket, path = ''] = /^s3:\/\/([\w.-]+)(?:\/+(.*?)\/*)?$/i.exec(written) ?? [];
    if (!bucket || (path && !staysBelow(path))) {
      refuse(`"${written}" is not an S3 place`, 'Write it like "s3://bucket" or "s3://bucket/prefix".');
    }
    const { S3Store } = await import('./s3-store.js');
    return S3Store.open({ bucket, prefix: path && `${path}/` }, projectDir(project), diagnostics);
  }
  if (/^[^\\/]{2,}:|^~/.test(written)) {
    refuse(
      `cannot deploy to "${written}"`,
      'A place is the path of a directory, with no "~", or an s3:// URL. For rsync, see "pubmap diff --help".',
    );
  }
  const path = resolve(base, written);
  if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) {
    refuse(`the target "${written}" is not a directory`, 'Name a directory. It need not exist yet.');
  }
  refuseOverlap(written, path, project);
  return new DirectoryStore(written, path);
}

/** Symlinks are seen through. */
function refuseOverlap(written: string, path: string, project: Project): void {
  const { located, config } = project;
  const dir = projectDir(project);
  const roots = located.manifest.roots.map((root) => ({
    source: located.folderOf(root, 'source'),
    output: located.folderOf(root, 'output'),
  }));
  const precious: (readonly [what: string, path: string])[] = [
    ...[...roots, ...(config?.roots ?? [])].flatMap(({ source, output }) => [
      ['the source', source] as const,
      ['the output', output] as const,
    ]),
    ...(config?.templates ?? []).map((folder) => ['the template folder', folder] as const),
    ...(config ? [['the cache', config.cache] as const] : []),
    ['the data folder', join(dir, 'data')],
    ['the repository', join(dir, '.git')],
    ['the manifest', resolve(located.path)],
  ];
  const target = identity(path);
  for (const [what, other] of precious) {
    const real = identity(other);
    const relation =
      real === target ? 'is' : isWithin(real, target) ? 'holds' : isWithin(target, real) && 'lies inside';
    if (!relation) continue;
    const message = `the target "${written}" ${relation} ${what} "${portablePath(dir, other)}"`;
    throw new ConfigError(error('dangerous-target', message, { hint: 'Deploy to a directory of its own.' }));
  }
}
