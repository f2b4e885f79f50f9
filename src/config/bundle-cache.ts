import fs from 'fs-extra';
import { packageFile, RELEASE } from '../runtime/installation.js';
import { UserCacheEntry } from '../runtime/user-cache.js';
import { digest } from '../text/digest.js';
import { type Bundle, bundleConfig } from './bundle.js';
import { observe } from './dependencies.js';

// Code can put a password together in any way, so a bundle with a sign of one is never stored.
const SIGN_OF_SECRETS = /database|passw|secret|:\/\/[^\s/:]{0,256}:[^\s/]{1,256}@/i;

/**
 * A config's bundle, made only if the last one is out of date, since starting esbuild costs more than a build with
 * nothing to do. The project's own cache cannot hold it: where that is, only the config can say.
 */
export async function cachedBundle(file: string): Promise<Bundle> {
  const entry = new UserCacheEntry('config', 256, [RELEASE.digest, packageFile(''), process.version, file].join());
  const kept = currentBundleIn(entry.read());
  if (kept) return kept;
  const bundle = await bundleConfig(file);
  if (SIGN_OF_SECRETS.test(bundle.code)) entry.remove();
  else if (bundle.dependencies) entry.write(Buffer.from(JSON.stringify(bundle)));
  return bundle;
}

function currentBundleIn(stored: Buffer | undefined): Bundle | undefined {
  if (!stored) return undefined;
  try {
    const bundle = JSON.parse(stored.toString()) as Required<Bundle>;
    const isCurrent =
      Object.entries(bundle.inputs).every(([path, was]) => digest(fs.readFileSync(path)) === was) &&
      Object.entries(bundle.dependencies).every(([path, was]) => observe(path) === was);
    return isCurrent ? bundle : undefined;
  } catch {
    // One of its files has gone.
    return undefined;
  }
}
