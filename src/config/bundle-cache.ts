import { randomUUID } from 'node:crypto';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import fs from 'fs-extra';
import { digest, sha256 } from '../digest.js';
import { packageFile, RELEASE } from '../installation.js';
import { type Bundle, bundleConfig } from './bundle.js';
import { observe } from './witnesses.js';

// Code can put a password together in any way, so a bundle with a sign of one is never stored.
const SIGN_OF_SECRETS = /database|passw|secret|:\/\/[^\s/:]{0,256}:[^\s/]{1,256}@/i;

/**
 * A config's bundle, made only if the last one is out of date, since starting esbuild costs more than a build with
 * nothing to do. The project's own cache cannot hold it: where that is, only the config can say.
 */
export async function cachedBundle(file: string): Promise<Bundle> {
  const key = JSON.stringify([RELEASE.digest, packageFile(''), process.version, file]);
  const entry = orNothing(() => entryFor(key));
  const kept = entry && orNothing(() => readEntry(entry, key));
  if (kept) return kept;
  const bundle = await bundleConfig(file);
  if (entry && SIGN_OF_SECRETS.test(bundle.code)) orNothing(() => fs.rmSync(entry, { force: true }));
  else if (entry && bundle.witnesses) orNothing(() => writeEntry(entry, key, bundle));
  return bundle;
}

/** Whatever goes wrong with the cache, the config is simply bundled again. */
function orNothing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return XDG_CACHE_HOME;
  if (process.platform === 'win32') return LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

/** Keys share 256 names, so the folder never needs sweeping. */
function entryFor(key: string): string | undefined {
  const folder = join(userCacheFolder(), 'pubmap');
  if (!isAbsolute(folder)) return undefined;
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  return isPrivate(fs.statSync(folder)) ? join(folder, `config-${sha256(key).slice(0, 2)}`) : undefined;
}

/** An entry is run as code, so nobody else may be able to write it. Windows keeps a user's profile private itself. */
const isPrivate = ({ uid, mode }: fs.Stats) => !process.getuid || (uid === process.getuid() && (mode & 0o022) === 0);

function readEntry(entry: string, key: string): Bundle | undefined {
  const descriptor = fs.openSync(entry, 'r');
  let text: string;
  try {
    if (!isPrivate(fs.fstatSync(descriptor))) return undefined;
    text = fs.readFileSync(descriptor, 'utf8');
  } finally {
    fs.closeSync(descriptor);
  }
  const [seal, json = ''] = text.split('\n');
  if (seal !== sha256(key + json)) return undefined;
  const bundle = JSON.parse(json) as Required<Bundle>;
  const isCurrent =
    Object.entries(bundle.inputs).every(([path, was]) => digest(fs.readFileSync(path)) === was) &&
    Object.entries(bundle.witnesses).every(([path, was]) => observe(path) === was);
  return isCurrent ? bundle : undefined;
}

function writeEntry(entry: string, key: string, bundle: Bundle): void {
  const json = JSON.stringify(bundle);
  const temporary = join(dirname(entry), `${randomUUID()}.tmp`);
  try {
    fs.writeFileSync(temporary, `${sha256(key + json)}\n${json}`, { mode: 0o600, flag: 'wx' });
    fs.renameSync(temporary, entry);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}
