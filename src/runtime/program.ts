import fs from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { isMainThread } from 'node:worker_threads';
import { packageFile, RELEASE } from './installation.js';
import { orNothing } from './or-nothing.js';
import { UserCacheEntry } from './user-cache.js';

/**
 * Runs dist/program.cjs, which is the command and the workers with the libraries that a build needs. Finding and
 * compiling those as modules would take longer than building a small site. V8's compiled code is kept for the next
 * start; it covers the functions that ran, so each `use` has its own, and each project's first run adds to it.
 */
export function loadProgram<Exports>(use: string): Exports {
  const file = packageFile('dist/program.cjs');
  const url = pathToFileURL(file).href;
  const code = fs.readFileSync(file, 'latin1');
  // The first line holds a digest of the rest.
  const key = [RELEASE.version, code.slice(0, code.indexOf('\n')), process.version, process.arch, use].join();
  const entry = new UserCacheEntry('code', 16, key);
  const cachedData = entry.read();
  const script = new Script(code, { filename: file, cachedData });
  if (isMainThread && entry.isUsable) {
    const project = new UserCacheEntry('project', 256, [key, orNothing(() => process.cwd())].join());
    if (!cachedData || script.cachedDataRejected || !project.read()) {
      process.once('exit', (status) => {
        if (status !== 0) return;
        entry.write(script.createCachedData());
        project.write(Buffer.alloc(0));
      });
    }
  }
  const module = { exports: {} };
  script.runInThisContext()(module, createRequire(url), url, (name: string) => import(name));
  return module.exports as Exports;
}
