import { dirname, join, resolve } from 'node:path';
import fs from 'fs-extra';
import { identity, isWithin, portablePath } from '../config/paths.js';
import { folderUrl } from '../config/resolve.js';
import { ConfigError, type Diagnostic, error } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/nearest.js';
import { Uri } from '../location/index.js';
import { commonFolder } from '../manifest/locate.js';
import { isSafeRelativePath } from '../manifest/schema.js';
import type { Manifest } from '../manifest/types.js';
import { KEPT_FOLDER } from '../output/keeper.js';
import type { BucketPrefix } from './bucket.js';
import { DirectoryStore } from './directory-store.js';
import type { SftpPlace } from './sftp-config.js';
import type { Store } from './store.js';
import type { DeployDestination, Project, Target } from './types.js';

function refuse(message: string, hint: string): never {
  throw new ConfigError(error('target', message, { hint }));
}

const projectDir = ({ config, located }: Project) => config?.dir ?? dirname(resolve(located.path));

/** Resolves a target's name, directory or URL to its destinations. Reads no record and writes nothing. */
export async function openTarget(
  targetName: string,
  url: string | undefined,
  project: Project,
  diagnostics: Diagnostic[],
): Promise<Target> {
  const { manifest } = project.located;
  const named = project.config?.deploy ?? {};
  const scope = url === undefined ? undefined : prefixOf(url, manifest);
  const isNamed = Object.hasOwn(named, targetName);
  if (!isNamed) refuseMistypedName(targetName, Object.keys(named));
  const mapping = isNamed ? Object.entries(named[targetName]!) : [[scope ?? commonUrl(manifest), targetName] as const];
  if (mapping.length === 0) {
    refuse(`the target "${targetName}" has no places`, 'Map a URL prefix to a directory or bucket.');
  }

  const destinations: DeployDestination[] = [];
  for (const [prefix, written] of mapping) {
    const store = await openStore(written, isNamed ? projectDir(project) : '.', project, diagnostics);
    const destination = { url: prefixOf(prefix, manifest), store };
    const duplicate = destinations.find(
      (other) => other.store.address === store.address || other.url === destination.url,
    );
    if (duplicate) {
      const both = `${duplicate.url} to "${duplicate.store.name}" and ${destination.url} to "${store.name}"`;
      refuse(`the target "${targetName}" maps ${both}`, 'Give each URL prefix one place of its own.');
    }
    destinations.push(destination);
  }
  return { destinations, isNamed, scope };
}

/** A mistyped name must not become a new directory. */
function refuseMistypedName(targetName: string, names: string[]): void {
  if (names.length === 0 || /[\\/:]/.test(targetName) || fs.pathExistsSync(targetName)) return;
  const guess = didYouMean(targetName, names) ?? `The config has: ${names.join(', ')}.`;
  refuse(`there is no target named "${targetName}"`, `${guess} For a new directory, write "./${targetName}".`);
}

/** Normalizes a URL prefix. One with no host gets the first root's host, unless some root is host-relative too. */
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

function commonUrl({ roots }: Manifest): string {
  const hosts = [...new Set(roots.map(({ url }) => Uri.parse(url).with({ path: '/' }).toString()))];
  if (hosts.length > 1) {
    refuse(
      `the site has ${hosts.length} hosts, and one place can serve only one: ${hosts.join(', ')}`,
      `Choose one with "--url ${hosts[0]}", or give each its place in a target under "deploy" in the config.`,
    );
  }
  return commonFolder(roots.map(({ url }) => url)) || '/';
}

function bucketOf(written: string): BucketPrefix | undefined {
  const [, bucket, path = ''] = /^\w+:\/\/(\$?[\w.-]+)(?:\/+(.*?)\/*)?$/.exec(written) ?? [];
  return bucket && (!path || isSafeRelativePath(path)) ? { bucket, prefix: path && `${path}/` } : undefined;
}

/** No message repeats the URL, as it may hold a password. */
function serverOf(written: string): SftpPlace {
  if (/^sftp:\/\/[^/@:[]*:(?!\d+\/).*@/is.test(written)) {
    refuse('an sftp:// URL may not hold a password', 'Put it in PUBMAP_SFTP_PASSWORD, or use a key.');
  }
  const form = /^sftp:\/\/(?:([^/:]+)@)?(\w[\w.-]*|\[[\da-f:.]+\])(?::(\d+))?\/+(~(?:\/+|$))?(.*?)\/*$/i;
  const [, user, host, port, home, encoded = ''] = form.exec(written) ?? [];
  const path = Uri.decode(encoded);
  if (!host || (path && !isSafeRelativePath(path))) {
    refuse(
      'the target is not an SFTP place',
      'Write it like "sftp://user@host/var/www/site", or "sftp://user@host:2222/~/site" for a path in the home folder.',
    );
  }
  return {
    host: host.replace(/[[\]]/g, ''),
    user: user && Uri.decode(user),
    port: port ? Number(port) : undefined,
    path: (home ? '' : '/') + (path && `${path}/`),
  };
}

async function openStore(written: string, base: string, project: Project, diagnostics: Diagnostic[]): Promise<Store> {
  if (/^s3:/i.test(written)) {
    const place =
      bucketOf(written) ??
      refuse(`"${written}" is not an S3 place`, 'Write it like "s3://bucket" or "s3://bucket/prefix".');
    return (await import('./s3-store.js')).S3Store.open(place, projectDir(project), diagnostics);
  }
  if (/^azure:/i.test(written)) {
    // The text is not repeated, as it may hold a signature.
    const place =
      (!written.includes('?') && bucketOf(written)) ||
      refuse('the target is not an Azure place', 'Write it like "azure://container" or "azure://container/prefix".');
    return new (await import('./azure-store.js')).AzureStore(place, projectDir(project));
  }
  if (/^sftp:/i.test(written)) {
    const place = serverOf(written);
    return (await import('./sftp-store.js')).SftpStore.at(place, projectDir(project));
  }
  if (/^[^\\/]{2,}:|^~/.test(written)) {
    refuse(
      `cannot deploy to "${written}"`,
      'A place is the path of a directory, with no "~", or an s3://, sftp:// or azure:// URL. For rsync, see "pubmap diff --help".',
    );
  }
  const path = resolve(base, written);
  if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) {
    refuse(`the target "${written}" is not a directory`, 'Name a directory. It need not exist yet.');
  }
  refuseOverlap(written, path, project);
  return new DirectoryStore(written, path);
}

/** Refuses a directory that overlaps the project's own files. Paths are compared with symlinks resolved. */
function refuseOverlap(written: string, path: string, project: Project): void {
  const { located, config } = project;
  const dir = projectDir(project);
  const roots = located.manifest.roots.map((root) => ({
    source: located.folderOf(root, 'source'),
    output: located.folderOf(root, 'output'),
  }));
  const protectedPaths: (readonly [what: string, path: string])[] = [
    ...[...roots, ...(config?.roots ?? [])].flatMap(({ source, output }) => [
      ['the source', source] as const,
      ['the output', output] as const,
    ]),
    ...(config?.templates ?? []).map((folder) => ['the template folder', folder] as const),
    ...(config ? [['the cache', config.cache] as const] : []),
    ['the data folder', join(dir, 'data')],
    ['the kept files', join(dir, KEPT_FOLDER)],
    ['the repository', join(dir, '.git')],
    ['the manifest', resolve(located.path)],
  ];
  const target = identity(path);
  for (const [what, other] of protectedPaths) {
    const real = identity(other);
    const relation =
      real === target ? 'is' : isWithin(real, target) ? 'holds' : isWithin(target, real) && 'lies inside';
    if (!relation) continue;
    const message = `the target "${written}" ${relation} ${what} "${portablePath(dir, other)}"`;
    throw new ConfigError(error('dangerous-target', message, { hint: 'Deploy to a directory of its own.' }));
  }
}
