import { spawnSync } from 'node:child_process';
import { bundle } from './bundle.mjs';

/**
 * Only tests need this native module, so package.json keeps npm from building it on install, which can take minutes.
 * Where it has to be compiled, it is not optimised, which takes seconds. It is also built again for another Node.
 */
function buildSqliteDriver() {
  if (spawnSync(process.execPath, ['-e', 'new (require("better-sqlite3"))()']).status === 0) return;
  console.error('Building the SQLite driver for the tests.');
  const env = { ...process.env, CFLAGS: '-O0', CXXFLAGS: '-O0' };
  const { status, stderr } = spawnSync('npm run install', { cwd: 'node_modules/better-sqlite3', env, shell: true });
  if (status !== 0) console.error(`It cannot be built, so the SQLite tests will fail:\n${stderr}`);
}

/** Many tests run the bundled command, so it must match the source. */
export async function setup() {
  buildSqliteDriver();
  try {
    await bundle();
  } catch (thrown) {
    if (!thrown.errors) throw thrown;
    // The run fails, but the tests that import source still say what is wrong with it.
    process.once('exit', () => (process.exitCode = 1));
  }
}
